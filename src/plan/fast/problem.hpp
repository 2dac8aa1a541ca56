#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "model/dynamics.hpp"
#include "model/limits.hpp"

namespace lanefree::fast {

class StepTable;

/// One vehicle on one time grid.
struct Agent {
  Dynamics dynamics;
  State start;
  Pose goal;
  int steps = 0;
  float step = 0.0F;  // s
  std::shared_ptr<const StepTable> table;
  float lag = 0.0F;  // steps; the time gap, which is the same for all
  int frozen = 0;    // first steps that lie in the past, and are kept only because the time gap and jerk look back

  /// s. The verifier shortens it for a whole track that is very brief, but not for what is left of a longer one.
  double jerk_window = limits::jerk_window;

  /// m/s. With one, it has to reach its goal at that speed and no longer turning.
  std::optional<float> exit_speed;
};

/// A convex obstacle in the form that the contact checks read.
struct Kerb {
  struct Corner {
    float x, y;
    float normal_x, normal_y;  // outward, of the edge that starts here
  };
  std::vector<Corner> corners;
  float left, right, bottom, top;

  explicit Kerb(const Polygon& anticlockwise_polygon);

  /// Negative inside. Exact beside an edge, and an underestimate off a corner.
  double clearance(Point point) const;
};

/// How finely a problem is posed. A finer one wastes less room and costs more.
struct Resolution {
  int steps = 0;
  float buffer = 0.0F;  // m; the optimiser aims this far beyond each margin, so that it reaches the margin in few steps
  float slack = 0.0F;   // m by which a gap may miss its margin and still count; only for sketches
  float goal_tolerance = 0.0F;  // m
  bool sketch = false;
};

/// A scenario with the crossing time fixed. All that is left is to find trajectories that hold.
struct Problem {
  double duration = 0.0;  // s
  Resolution resolution;
  std::vector<Agent> agents;
  std::vector<Kerb> kerbs;
  float vehicle_clearance = 0.0F;  // m, the margin plus the buffer
  float road_clearance = 0.0F;

  Problem(const Scenario& scenario, double crossing_time, Resolution fineness);

  int size() const { return static_cast<int>(agents.size()); }

  /// From a point to the nearest kerb, as Kerb::clearance gives it.
  double room_at(Point point) const;
};

}  // namespace lanefree::fast
