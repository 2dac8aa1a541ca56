#include "verify/kerb_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/vector.hpp"
#include "model/road.hpp"

namespace lanefree::verifier {
namespace {

bool same_corners(const Polygon& ours, const Polygon& theirs) {
  constexpr double rounding = 1e-3;  // m
  return ours.size() == theirs.size() && std::ranges::all_of(ours, [&](Point corner) {
           return std::ranges::any_of(theirs, [&](Point other) { return norm(corner - other) <= rounding; });
         });
}

std::string kerb_difference(const std::vector<Polygon>& ours, const std::vector<Polygon>& theirs) {
  if (ours.size() != theirs.size()) {
    return fmt::format("kerb and obstacle polygons: {} in the plan, {} in the scenario", theirs.size(), ours.size());
  }
  const auto moved = std::ranges::count_if(ours, [&](const Polygon& polygon) {
    return std::ranges::none_of(theirs, [&](const Polygon& other) { return same_corners(polygon, other); });
  });
  return moved == 0 ? "" : fmt::format("kerb and obstacle polygons that differ: {} of {}", moved, ours.size());
}

}  // namespace

std::optional<std::string> kerb_note(const Scenario& scenario, const Plan& plan) {
  const std::string difference = plan.kerbs.empty() ? "" : kerb_difference(kerbs(scenario), plan.kerbs);
  if (difference.empty()) return std::nullopt;
  return fmt::format("the plan was made for another road ({}); it is judged by the scenario's kerbs", difference);
}

}  // namespace lanefree::verifier
