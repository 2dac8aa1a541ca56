#include "signal/logic/lanes.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/vector.hpp"

namespace lanefree::signals {

std::vector<Movement> movements(const Intersection& intersection) {
  std::vector<Movement> all;
  for (const Arm arm : {Arm::south, Arm::east, Arm::north, Arm::west}) {
    all.push_back({arm, 0, Turn::right});
    for (int lane = 0; lane < intersection.lanes; ++lane) all.push_back({arm, lane, Turn::through});
    all.push_back({arm, intersection.lanes - 1, Turn::left});
  }
  return all;
}

Layout cross_layout(const Intersection& intersection, bool split_phases) {
  const int phases = split_phases ? arm_count : 2;
  Layout layout{.phases = std::vector<Aspects>(phases)};
  for (const Movement& movement : movements(intersection)) {
    const auto lane_on = [&](Arm arm) { return static_cast<int>(arm) * intersection.lanes + movement.lane; };
    layout.links.push_back({lane_on(movement.arm), lane_on(exit_arm(movement.arm, movement.turn))});
    const Aspect go = movement.turn == Turn::left && !split_phases ? Aspect::give_way : Aspect::green;
    for (int phase = 0; phase < phases; ++phase) {
      layout.phases[phase].push_back(static_cast<int>(movement.arm) % phases == phase ? go : Aspect::red);
    }
  }
  return layout;
}

Pose stop_line(const Intersection& intersection, Arm arm, int lane) {
  const double half = half_width(intersection);
  const Point out = outward(arm);
  const Point middle = half * out + (half - (lane + 0.5) * intersection.lane_width) * left_of(out);
  return {middle.x, middle.y, std::atan2(-out.y, -out.x)};
}

double turn_radius(const Scenario& scenario, const VehicleType& type, Turn turn) {
  const double lane = scenario.intersection.lane_width;
  const double slack = std::max(0.0, (lane - type.width) / 2 - scenario.safety.road_margin);
  // From the square's corner to the lane's inner edge: the kerb for a right turn, the centre line for a left.
  const double inner = turn == Turn::left ? half_width(scenario.intersection) : 0.0;
  // An arc that begins this far before the square has used up the slack when it gets there.
  const double lead = slack + std::sqrt(2 * slack * (slack + inner));
  return inner + lane / 2 + lead;
}

double crossing_speed(const Scenario& scenario, const VehicleType& type, Turn turn) {
  if (turn == Turn::through) return type.max_speed;
  const double radius = turn_radius(scenario, type, turn);
  return std::min({type.max_speed, type.max_yaw_rate * radius, std::sqrt(type.max_lateral_acceleration * radius)});
}

}  // namespace lanefree::signals
