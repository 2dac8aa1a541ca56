#pragma once

#include "plan/lanes/course.hpp"

namespace lanefree::lanes {

/// From gate to gate, for each link of a movement that the type can drive. Beside the fastest, each has runs that lose
/// time on the approach and are back at full speed by the junction. Throws InputError if there is no such link.
std::vector<Course> flow_courses(const Site& site, int movement, int type);

}  // namespace lanefree::lanes
