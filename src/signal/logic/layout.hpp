#pragma once

#include <vector>

#include "lanefree/intersection.hpp"

namespace lanefree {

enum class SignalPolicy { webster, max_pressure, all_way_stop, fixed_time, actuated, two_way_stop, roundabout };

/// Whether a policy runs the junction's own timings, and does not work out its own.
inline bool runs_own_timings(SignalPolicy policy) {
  return policy == SignalPolicy::fixed_time || policy == SignalPolicy::actuated;
}

inline bool has_signal(SignalPolicy policy) {
  return policy != SignalPolicy::all_way_stop && policy != SignalPolicy::two_way_stop &&
         policy != SignalPolicy::roundabout;
}

namespace signals {

/// What a signal shows to one link. `give_way` is a green that yields to oncoming traffic, as its yellow does too.
enum class Aspect { red, give_way_yellow, yellow, give_way, green };

inline bool may_go(Aspect aspect) { return aspect == Aspect::green || aspect == Aspect::give_way; }

inline bool is_yellow(Aspect aspect) { return aspect == Aspect::yellow || aspect == Aspect::give_way_yellow; }

inline Aspect yellow_after(Aspect aspect) {
  if (!may_go(aspect)) return aspect;
  return aspect == Aspect::green ? Aspect::yellow : Aspect::give_way_yellow;
}

/// One aspect per link.
using Aspects = std::vector<Aspect>;

/// Whether something holds between two links, by their indices.
using LinkTable = std::vector<std::vector<bool>>;

/// A way across the junction. Incoming and outgoing lanes are each numbered from 0.
struct Link {
  int from_lane = 0;
  int to_lane = 0;
};

/// In seconds.
struct PhaseTiming {
  double green = 0.0;  ///< under a pretimed plan
  double yellow = 3.0;
  double all_red = 1.0;
  double min_green = 5.0;
  double max_green = 0.0;
  double passage_time = 0.0;
  Recall recall = Recall::none;

  double clearance() const { return yellow + all_red; }
};

/// A phase of a ring-and-barrier controller. One whose phases run one at a time has a barrier after each.
struct SignalPhase {
  Aspects aspects;
  int barrier = 0;  ///< from 0, with none missed out
  int ring = 0;     ///< from 0 within its barrier, with none missed out
  PhaseTiming timing;
};

/// A pedestrian crossing with a push-button and a signal. Times are in seconds.
struct SignalCrossing {
  int leg = 0;
  int phase = 0;  ///< that it walks with
  double walk = 0.0;
  double clearance = 0.0;   ///< which may run through the phase's yellow and all-red
  double flow = 0.0;        ///< people/s
  std::vector<bool> exits;  ///< by link: it leads into the leg
};

/// All that a controller knows of a junction's shape.
struct Layout {
  std::vector<Link> links;
  std::vector<SignalPhase> phases;  ///< each ring's in their order
  std::vector<SignalCrossing> crossings;
};

/// s of green that a crossing's phase needs for the walk and the clearance.
inline double green_for(const Layout& layout, const SignalCrossing& crossing) {
  return crossing.walk + crossing.clearance - layout.phases[crossing.phase].timing.clearance();
}

/// Allows for rounding in sums of steps.
inline bool reached(double time, double instant) { return time >= instant - 1e-6; }

/// The phases between two barriers, by ring.
using Rings = std::vector<std::vector<int>>;

/// Phases that run together: one of each ring between two barriers.
using Stage = std::vector<int>;

/// By barrier.
std::vector<Rings> rings_of(const Layout& layout);

/// Every stage that the rings allow, in the order of the cycle.
std::vector<Stage> stages_of(const Layout& layout);

/// The best that any of the phases gives each link.
Aspects aspects_of(const Layout& layout, const std::vector<int>& phases);

/// A phase, and those of other rings that may run beside it.
std::vector<int> concurrent_phases(const Layout& layout, int phase);

/// The vehicles on one link, before its stop line.
struct LinkTraffic {
  int incoming = 0;
  double green_needed = 0.0;  ///< s that they take at saturation flow, unopposed
  bool blocked = false;       ///< the vehicle at the front of its lane is on another link
  bool detected = false;      ///< one is over the detector at the line

  bool is_ready() const { return incoming > 0 && !blocked; }
};

/// One entry per link.
using Traffic = std::vector<LinkTraffic>;

/// Whether a vehicle at the front of a lane may go under these aspects.
bool has_demand(const Aspects& aspects, const Traffic& traffic);

/// Whether a phase gives a link the best that it ever gets. A turn with a protected phase is served by that one alone.
bool serves(const Layout& layout, int phase, int link);

}  // namespace signals
}  // namespace lanefree
