#include "ceiling/batch_ceiling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "ceiling/shortest_path.hpp"
#include "geometry/vector.hpp"
#include "model/dynamics.hpp"
#include "model/road.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::ceiling {
namespace {

/// Of one vehicle alone.
struct LeastTimes {
  double distance = 0.0;  ///< m
  double driving = 0.0;   ///< s
  double turning = 0.0;   ///< s

  double both() const { return std::max(driving, turning); }
};

/// `slack` is 1 to allow the verifier's tolerances, and 0 not to.
LeastTimes least_times(const Scenario& batch, const std::vector<Polygon>& edges, const Vehicle& vehicle, double slack) {
  namespace tolerance = verifier::tolerance;
  VehicleType type = batch.types.at(vehicle.type);
  type.max_speed *= 1 + slack * tolerance::state;
  type.max_yaw_rate *= 1 + slack * tolerance::state;
  type.max_acceleration *= 1 + slack * tolerance::control;
  // A plan may end short of the goal. The rest of the way there then keeps this much less from the kerbs.
  const double miss = slack * tolerance::goal;
  const double clearance =
      std::min(type.length, type.width) / 2 + batch.safety.road_margin - slack * tolerance::gap - miss;
  const double way = shortest_path_bound(position(vehicle.start), position(vehicle.goal), edges, clearance);
  const double distance = std::max(way - miss, 0.0);
  const double turn = std::abs(wrap_angle(vehicle.goal.heading - vehicle.start.heading));
  return {distance, dash_time(type, vehicle.speed, distance),
          (turn - slack * tolerance::goal_heading) / type.max_yaw_rate};
}

}  // namespace

BatchCeiling batch_ceiling(const Scenario& batch) {
  const std::vector<Polygon> edges = kerbs(batch);
  BatchCeiling ceiling;
  for (const Vehicle& vehicle : batch.vehicles) {
    throw_if_interrupted();
    const LeastTimes exact = least_times(batch, edges, vehicle, 0.0);
    if (exact.both() > ceiling.within_tolerances) {
      ceiling.within_tolerances = std::max(ceiling.within_tolerances, least_times(batch, edges, vehicle, 1.0).both());
    }
    if (exact.both() <= ceiling.crossing_time) continue;
    ceiling.crossing_time = exact.both();
    ceiling.reason = exact.turning > exact.driving
                         ? fmt::format("Set by {}, which has to turn at its greatest yaw rate.", vehicle.id)
                         : fmt::format("Set by {}, which has at least {:.1f} m to go.", vehicle.id, exact.distance);
  }
  return ceiling;
}

}  // namespace lanefree::ceiling
