#include "model/cross.hpp"

#include <array>

#include "geometry/polygon.hpp"

namespace lanefree {

double half_width(const Intersection& intersection) { return intersection.lanes * intersection.lane_width; }

Point outward(Arm arm) {
  constexpr std::array<Point, arm_count> directions = {{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}};
  return directions[static_cast<int>(arm)];
}

std::string_view arm_letter(Arm arm) { return std::string_view("SENW").substr(static_cast<int>(arm), 1); }

std::optional<Arm> arm_at(const Intersection& intersection, Point point) {
  const double half = half_width(intersection);
  for (const Arm arm : {Arm::south, Arm::east, Arm::north, Arm::west}) {
    if (dot(outward(arm), point) > half && std::abs(cross(outward(arm), point)) <= half) return arm;
  }
  return std::nullopt;
}

Arm exit_arm(Arm entry, Turn turn) {
  return static_cast<Arm>((static_cast<int>(entry) + static_cast<int>(turn)) % arm_count);
}

Turn turn_between(Arm entry, Arm exit) {
  return static_cast<Turn>((static_cast<int>(exit) - static_cast<int>(entry) + arm_count) % arm_count);
}

}  // namespace lanefree
