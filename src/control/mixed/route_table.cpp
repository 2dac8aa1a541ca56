#include "control/mixed/route_table.hpp"

#include <algorithm>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "control/mixed/lane_routes.hpp"

namespace lanefree::mixed {
namespace {

/// m, at which an onlooker can tell that two paths have parted.
constexpr double visible_offset = 0.5;

double parting_distance(const LaneRoute& one, const LaneRoute& other) {
  std::size_t cell = 0;
  for (; cell < std::min(one.poses.size(), other.poses.size()); ++cell) {
    const double along = static_cast<double>(cell) * one.cell_length() / other.cell_length();
    const Pose& beside = other.poses[std::min(static_cast<std::size_t>(along), other.poses.size() - 1)];
    if (norm(position(one.poses[cell]) - position(beside)) > visible_offset) break;
  }
  return static_cast<double>(cell) * one.cell_length();
}

}  // namespace

RouteTable::RouteTable(const Scenario& planned, const Scenario& actual, const signals::Junction& junction)
    : routes_(lane_routes(planned, actual, junction)),
      pairs_(routes_.size() * routes_.size()),
      lanes_(std::ranges::max(junction.layout.links, {}, &signals::Link::from_lane).from_lane + 1),
      margin_(planned.safety.vehicle_margin) {
  parallel_for(routes_.size(), [&](std::size_t one) {
    for (const LaneRoute& other : routes_) fill_pair(routes_[one], other);
  });
  const std::vector<Crosswalk> crossings = crosswalks(planned, junction.road);
  for (LaneRoute& ours : routes_) {
    place_stop(ours, crossings);
    ours.look_alikes = {{ours.index, never}};
    for (const LaneRoute& other : routes_) {
      if (other.lane != ours.lane || other.type != ours.type || other.index == ours.index) continue;
      ours.look_alikes.emplace_back(other.index, parting_distance(ours, other));
    }
  }
}

/// Our conflicts with the other, and from those the other's limits behind us.
void RouteTable::fill_pair(const LaneRoute& ours, const LaneRoute& other) {
  throw_if_interrupted();
  std::vector<lanes::CellConflict>& found = pairs_[ours.index * routes_.size() + other.index].conflicts;
  found = lanes::conflicts_between(ours.route.swept, other.route.swept, margin_);
  if (found.empty()) return;
  std::vector<float>& limits = pairs_[other.index * routes_.size() + ours.index].limits;
  limits.assign(found.back().cell + 1, static_cast<float>(never));
  for (const lanes::CellConflict& conflict : found) {
    limits[conflict.cell] = static_cast<float>(conflict.first * other.cell_length());
  }
  for (std::size_t cell = limits.size() - 1; cell > 0; --cell) {
    limits[cell - 1] = std::min(limits[cell - 1], limits[cell]);
  }
}

void RouteTable::place_stop(LaneRoute& ours, const std::vector<Crosswalk>& crossings) const {
  constexpr double elbow_room = 0.5;  // m short of a path from another lane, or of a crossing's clearance
  double line = ours.route.to_line;
  for (const Crosswalk& crossing : crossings) line -= crossing.leg == ours.route.leg ? crossing.stop_line() : 0.0;
  ours.stopping_place = line - signals::stop_line_gap;
  for (const LaneRoute& other : routes_) {
    if (other.lane != ours.lane)
      ours.stopping_place = std::min(ours.stopping_place, limit(ours, other, 0.0) - elbow_room);
  }
  for (const CrossingPassage& passage : ours.crossings) {
    ours.stopping_place = std::min(ours.stopping_place, passage.from - elbow_room);
  }
}

double RouteTable::limit(const LaneRoute& ours, const LaneRoute& other, double distance) const {
  if (distance >= other.length()) {
    if (ours.exit_lane != other.exit_lane) return never;
    const double bodies = (ours.vehicle().length + other.vehicle().length) / 2;
    return ours.length() + distance - other.length() - bodies - margin_;
  }
  const std::vector<float>& limits = pair_of(ours, other).limits;
  const auto cell = static_cast<std::size_t>(std::max(distance, 0.0) / other.cell_length());
  return cell < limits.size() ? limits[cell] : never;
}

}  // namespace lanefree::mixed
