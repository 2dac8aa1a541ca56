#include "plan/fast/settings.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/polygon.hpp"
#include "model/limits.hpp"
#include "model/road.hpp"
#include "plan/fast/simd.hpp"

namespace lanefree::fast {
namespace {

int sketch_steps(double duration) {
  constexpr double longest_step = 0.16;  // s
  return std::clamp(whole_vectors(static_cast<int>(duration / longest_step)), 40, 96);
}

/// The least room, in metres beyond the margin, that any body has at its start or goal.
double tightest_fit(const Scenario& scenario) {
  const std::vector<Polygon> blocks = kerbs(scenario);
  double least = 1.0;
  for (const auto end : {&Vehicle::start, &Vehicle::goal}) {
    std::vector<std::array<Point, 4>> bodies;
    for (const Vehicle& vehicle : scenario.vehicles) {
      const VehicleType& type = scenario.types.at(vehicle.type);
      const auto body = rectangle(vehicle.*end, type.length, type.width);
      for (const auto& other : bodies)
        least = std::min(least, signed_distance(body, other) - scenario.safety.vehicle_margin);
      for (const Polygon& block : blocks)
        least = std::min(least, signed_distance(body, block) - scenario.safety.road_margin);
      bodies.push_back(body);
    }
  }
  return least;
}

}  // namespace

Resolution sketch_resolution(double duration) {
  return {.steps = sketch_steps(duration), .buffer = 0.0F, .slack = 0.06F, .goal_tolerance = 0.02F, .sketch = true};
}

Resolution plan_resolution(const Scenario& scenario, double duration) {
  // m. A body that starts or ends right on its margin has no room there for its bulge.
  constexpr double least_bulges = 0.004;
  const double room = tightest_fit(scenario);
  return {.steps = 2 * sketch_steps(duration),
          .buffer = static_cast<float>(std::clamp(room, 0.0, 0.015)),
          .slack = static_cast<float>(std::clamp(least_bulges - room, 0.0, least_bulges)),
          .goal_tolerance = 0.005F};  // a twentieth of the verifier's, which is for numerical error and not for gain
}

std::int64_t search_budget(int vehicles, double effort) {
  const double size = vehicles < 20 ? vehicles / 20.0 : std::clamp(1 + (vehicles - 30) / 12.0, 1.0, 3.0);
  return std::llround(70000 * size * size * effort);
}

double longest_crossing(double shortest) { return std::min(4 * shortest + 20, limits::crossing_time); }

}  // namespace lanefree::fast
