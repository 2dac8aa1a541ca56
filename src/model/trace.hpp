#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lanefree/controller.hpp"
#include "lanefree/geometry.hpp"

namespace lanefree {

/// Seconds of a flow that its traces and replays hold.
inline constexpr double flow_trace_seconds = 60.0;

struct TraceSample {
  Pose pose;                  ///< of the body's centre
  double speed = 0.0;         ///< m/s
  double acceleration = 0.0;  ///< m/s²
  double steering = 0.0;      ///< rad; from the path's curvature where the simulator has no steering
};

struct TraceVehicle {
  std::string id;
  std::string type;
  double length = 0.0;  ///< m
  double width = 0.0;   ///< m
  int first_step = 0;   ///< of `samples[0]`; above 0 for a vehicle that had to wait to enter
  std::vector<TraceSample> samples;
  std::optional<RoadUserKind> kind;  ///< only for pedestrians, and for the vehicles of mixed traffic
};

enum class Light { red, yellow, green };

struct LightChange {
  double time = 0.0;  ///< s
  Light light = Light::red;
};

/// The signal over one incoming lane.
struct SignalHead {
  Pose stop_line;      ///< the line's middle, facing the way traffic drives
  double width = 0.0;  ///< m
  std::vector<LightChange> changes;
};

/// The signal at a pedestrian crossing: green for walk, and yellow while it is kept clear for those who have set off.
struct WalkSignal {
  Polygon area;  ///< as from `Crosswalk::area`
  std::vector<LightChange> changes;
};

/// A crossing as sampled motion, whatever controlled it: what the replay and the exports show.
struct Trace {
  double step = 0.1;           ///< s between samples
  double crossing_time = 0.0;  ///< s
  std::vector<TraceVehicle> vehicles;
  std::vector<SignalHead> signal_heads;
  std::vector<WalkSignal> walk_signals;
};

}  // namespace lanefree
