#include "plan/lanes/bends.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::lanes {
namespace {

constexpr double shortest_ramp = 2.0;  // m

/// m/s at each sample.
std::vector<double> speed_caps(const std::vector<ReferenceLine::Sample>& samples, const VehicleType& type) {
  std::vector<double> caps;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const ReferenceLine::Sample& before = samples[i == 0 ? i : i - 1];
    const ReferenceLine::Sample& after = samples[std::min(i + 1, samples.size() - 1)];
    const double sharpening = std::abs(after.curvature - before.curvature) / (after.distance - before.distance);
    caps.push_back(std::min(cornering_speed(type, samples[i].curvature), std::cbrt(type.max_jerk / sharpening)));
  }
  return caps;
}

/// As short as braking into it and speeding up out of it allow. Under a jerk limit it takes in the ramps.
SpeedZone zone_over(const std::vector<ReferenceLine::Sample>& samples, const std::vector<double>& caps,
                    std::size_t first, std::size_t end, const VehicleType& type) {
  SpeedZone zone{never, -never, *std::min_element(caps.begin() + first, caps.begin() + end)};
  for (std::size_t i = first; i < end; ++i) {
    const bool on_ramp = std::isfinite(type.max_jerk) && caps[i] < 1.5 * zone.speed;
    const double spare = on_ramp ? 0.0 : (caps[i] * caps[i] - zone.speed * zone.speed) / 2;
    zone.from = std::min(zone.from, samples[i].distance + spare / type.max_deceleration);
    zone.curvature = std::max(zone.curvature, std::abs(samples[i].curvature));
    zone.to = std::max(zone.to, samples[i].distance - spare / type.max_acceleration);
  }
  return zone;
}

}  // namespace

double ramp_for(const LanePath& path, const VehicleType& type) {
  double sharpest = 0.0;
  for (const LanePath::Piece& piece : path.pieces) sharpest = std::max(sharpest, std::abs(piece.curvature));
  if (sharpest == 0) return shortest_ramp;
  const double speed = cornering_speed(type, sharpest);
  // A ramp longer than the radius would cut the corner by more than it gains.
  return std::max(shortest_ramp, std::min(speed * speed * speed * sharpest / type.max_jerk, 1 / sharpest));
}

std::vector<SpeedZone> bend_zones(const ReferenceLine& reference, VehicleType type, double share) {
  type.max_yaw_rate *= share;
  type.max_lateral_acceleration *= share * share;
  type.max_jerk *= share * share * share;
  const std::vector<ReferenceLine::Sample>& samples = reference.samples();
  const std::vector<double> caps = speed_caps(samples, type);
  const auto bending = [&](std::size_t i) {
    constexpr double straight = 1e-4;  // 1/m
    return i < caps.size() && (caps[i] < type.max_speed || std::abs(samples[i].curvature) > straight);
  };
  std::vector<SpeedZone> zones;
  for (std::size_t first = 0, end = 0; first < caps.size(); first = ++end) {
    while (bending(end)) ++end;
    if (end == first) continue;
    const SpeedZone zone = zone_over(samples, caps, first, end, type);
    if (zone.speed < type.max_speed) zones.push_back(zone);
  }
  return zones;
}

}  // namespace lanefree::lanes
