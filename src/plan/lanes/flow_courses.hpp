#pragma once

#include "plan/lanes/course.hpp"

namespace lanefree::lanes {

/// From gate to gate, for each link of a movement that the type can drive. Beside the fastest, each has runs that lose
/// time on a leg and still cross the junction at full speed. Throws InputError if there is no such link.
std::vector<Course> flow_courses(const Site& site, int movement, int type);

}  // namespace lanefree::lanes
