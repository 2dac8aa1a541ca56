#pragma once

#include <vector>

#include "plan/fast/problem.hpp"

namespace lanefree::fast {

/// The shortest polyline from a vehicle's start to its goal that keeps about half its width from every kerb, leaving
/// and arriving along the two headings. It is only a first guess: the optimiser is free to leave it.
std::vector<Point> shortest_route(const Problem& problem, const Agent& agent);

}  // namespace lanefree::fast
