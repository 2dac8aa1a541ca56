#include "plan/fast/problem.hpp"

#include <algorithm>
#include <limits>

#include "geometry/vector.hpp"
#include "model/road.hpp"
#include "plan/fast/step_table.hpp"

namespace lanefree::fast {

Kerb::Kerb(const Polygon& anticlockwise_polygon)
    : left(std::numeric_limits<float>::max()), right(-left), bottom(left), top(-left) {
  for (std::size_t i = 0; i < anticlockwise_polygon.size(); ++i) {
    const Point at = anticlockwise_polygon[i];
    const Point edge = anticlockwise_polygon[(i + 1) % anticlockwise_polygon.size()] - at;
    const Point normal = -1 / norm(edge) * left_of(edge);
    const Corner& corner = corners.emplace_back(Corner{static_cast<float>(at.x), static_cast<float>(at.y),
                                                       static_cast<float>(normal.x), static_cast<float>(normal.y)});
    left = std::min(left, corner.x);
    right = std::max(right, corner.x);
    bottom = std::min(bottom, corner.y);
    top = std::max(top, corner.y);
  }
}

double Kerb::clearance(Point point) const {
  double widest = -std::numeric_limits<double>::infinity();
  for (const Corner& corner : corners) {
    widest = std::max(widest, dot({corner.normal_x, corner.normal_y}, point - Point{corner.x, corner.y}));
  }
  return widest;
}

Problem::Problem(const Scenario& scenario, double crossing_time, Resolution fineness)
    : duration(crossing_time),
      resolution(fineness),
      vehicle_clearance(static_cast<float>(scenario.safety.vehicle_margin) + fineness.buffer),
      road_clearance(static_cast<float>(scenario.safety.road_margin) + fineness.buffer) {
  const double step = duration / resolution.steps;
  double fastest_start = 0.0;
  for (const Vehicle& vehicle : scenario.vehicles) fastest_start = std::max(fastest_start, vehicle.speed);

  std::map<std::string, std::shared_ptr<const StepTable>> tables;
  for (const Vehicle& vehicle : scenario.vehicles) {
    const Dynamics dynamics = dynamics_of(scenario, vehicle);
    auto& table = tables[vehicle.type];
    if (!table) {
      const double reachable = fastest_start + dynamics.type.max_acceleration * duration;
      table = std::make_shared<StepTable>(dynamics, step, std::min(dynamics.type.max_speed, reachable));
    }
    agents.push_back({.dynamics = dynamics,
                      .start = start_state(vehicle),
                      .goal = vehicle.goal,
                      .steps = resolution.steps,
                      .step = static_cast<float>(step),
                      .table = table,
                      .lag = static_cast<float>(scenario.safety.time_gap / step),
                      .jerk_window = std::min(limits::jerk_window, 0.5 * static_cast<float>(step) * resolution.steps)});
  }
  for (const Polygon& polygon : lanefree::kerbs(scenario)) kerbs.emplace_back(polygon);
}

double Problem::room_at(Point point) const {
  double room = std::numeric_limits<double>::infinity();
  for (const Kerb& kerb : kerbs) room = std::min(room, kerb.clearance(point));
  return room;
}

}  // namespace lanefree::fast
