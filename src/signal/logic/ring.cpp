#include "signal/logic/ring.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/vector.hpp"

namespace lanefree::signals {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// Chords of about a metre keep within a centimetre of these curves.
int chords_for(double length) { return std::max(1, static_cast<int>(std::ceil(length))); }

/// From the leg to the ring. It bends towards `side`.
Flare flare_of(const Ring& ring, int ring_lane, Point lane, Point outward, Point side, double radius) {
  const double reach = ring.radius(ring_lane) + radius;
  const double across = dot(lane, side) + radius;
  const Point centre = std::sqrt(reach * reach - across * across) * outward + across * side;
  const double bend = std::acos(across / reach);
  const int chords = chords_for(radius * bend);
  Flare flare{.radius = radius, .angle = ring.angle_of(centre)};
  for (int chord = 0; chord <= chords; ++chord) {
    const double swept = bend * chord / chords;
    flare.path.push_back(centre - radius * (std::cos(swept) * side + std::sin(swept) * outward));
  }
  return flare;
}

Point kerb_side(const Ring& ring, const Pose& lane) {
  return (ring.clockwise ? 1.0 : -1.0) * left_of(direction(lane.heading));
}

}  // namespace

double Ring::angle_of(Point point) const { return std::atan2(clockwise ? -point.y : point.y, point.x); }

Path Ring::arc(int lane, double from, double to) const {
  const double sweep = sweep_between(from, to);
  const int chords = chords_for(radius(lane) * sweep);
  Path path;
  for (int chord = 0; chord <= chords; ++chord) {
    path.push_back(radius(lane) * direction((clockwise ? -1 : 1) * (from + sweep * chord / chords)));
  }
  return path;
}

double sweep_between(double from, double to) { return to - from - full_turn * std::floor((to - from) / full_turn); }

// An entry is tight, to slow drivers down, and an exit is easier.
Flare entry_flare(const Ring& ring, int ring_lane, const Pose& lane) {
  constexpr double radius = 15.0;  // m
  const Point outward = -1.0 * direction(lane.heading);
  Flare flare = flare_of(ring, ring_lane, position(lane), outward, kerb_side(ring, lane), radius);
  // A lane far off the centre is inside the ring before it bends. Its path must still hold the give-way line.
  if (norm(flare.path.front()) < ring.outer_radius) {
    flare.path.insert(flare.path.begin(), mouth_of(ring, position(lane), outward) + outward);
  }
  return flare;
}

Flare exit_flare(const Ring& ring, int ring_lane, const Pose& lane) {
  constexpr double radius = 20.0;  // m
  Flare flare = flare_of(ring, ring_lane, position(lane), direction(lane.heading), kerb_side(ring, lane), radius);
  std::ranges::reverse(flare.path);
  return flare;
}

Point mouth_of(const Ring& ring, Point lane, Point outward) {
  const double across = cross(outward, lane);
  return std::sqrt(ring.outer_radius * ring.outer_radius - across * across) * outward + across * left_of(outward);
}

}  // namespace lanefree::signals
