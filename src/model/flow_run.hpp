#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "lanefree/controller.hpp"
#include "lanefree/plan.hpp"
#include "model/arrivals.hpp"
#include "model/crossings.hpp"
#include "model/driven_path.hpp"
#include "model/trace.hpp"

// What every kind of control is asked, and answers, for one run under continuous arrivals.
namespace lanefree {

struct FlowRequest {
  std::span<const Arrival> arrivals;  ///< in order of time
  double duration = 0.0;              ///< s; no vehicle enters after it
  std::uint64_t seed = 1;
  std::span<const Pedestrian> people;  ///< in order of time
};

/// When a vehicle's centre passed the far ends of its two legs. One that has entered and not left is inside.
struct Passage {
  std::optional<double> entered;  ///< s; none if it is still waiting outside
  std::optional<double> left;     ///< s; may be after the run's end
};

/// How a signal served one movement, as means over the run.
struct MovementTiming {
  double cycle = 0.0;            ///< s
  double effective_green = 0.0;  ///< s per cycle: green and yellow, less the lost time of a measured queue
  int lanes = 0;
  double saturation_flow = 0.0;  ///< veh/h/lane, measured for this turn
  bool manual_applies = false;   ///< no other traffic shares its lanes or goes before it, so c = lanes · s · g / C
};

/// Takes a planning control's finished tracks, in order of entry, with the index of each one's arrival. Every vehicle
/// that enters gets a track to its exit, with its id, type, way and states.
using TrackSink = std::function<void(std::size_t arrival, Track track)>;

/// Takes those whom no controller commands, each with its index in the request. They come in order of their starts, and
/// in that order among the tracks too.
struct PeopleSink {
  std::function<void(std::size_t person, Walk walk)> pedestrian;
  std::function<void(std::size_t arrival, Passage passage, DrivenPath path)> driver;
};

/// What a planning control says of itself, beside its tracks.
struct PlannedFlow {
  std::vector<float> latencies;  ///< s of wall time, for each instant at which it planned

  /// On the run's clock.
  std::vector<SignalHead> signal_heads;
  std::vector<WalkSignal> walk_signals;
  bool gridlock = false;
};

}  // namespace lanefree
