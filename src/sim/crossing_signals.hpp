#pragma once

#include <deque>
#include <limits>
#include <map>
#include <span>
#include <vector>

#include "model/crossings.hpp"
#include "sim/zone_controller.hpp"

// The pedestrians of a run whose vehicles are planned. A crossing is reserved for those who wait at it: no new track
// may come near it, they get a walk signal once the last granted one has passed, and it opens again only when the last
// of them is seen to reach the far kerb. So nothing rests on how fast anyone walks, and no vehicle that is inside ever
// has to stop for them. While vehicles queue, crossings are reserved together and as late as the longest wait allows.
namespace lanefree::sim {

class CrossingSignals {
 public:
  static constexpr double never = std::numeric_limits<double>::infinity();

  struct Crossing {
    Crosswalk place;
    Polygon kept_area;                ///< that people can be in
    std::deque<std::size_t> waiting;  ///< at its kerbs, in order
    std::vector<Walk> walks;          ///< of those on it, or about to step off
    double busy_until = 0.0;          ///< s at which the last vehicle that has leave to pass it will have done so
    bool is_reserved = false;
    bool is_called = false;     ///< those who wait get a walk signal as soon as it is not busy
    double walk_ends = -never;  ///< s
    std::vector<int> barred;    ///< movements that pass too near it, beside those of its own leg
    std::vector<LightChange> changes;
  };

  /// The scenario and the request's spans must outlive it.
  CrossingSignals(const Scenario& scenario, const FlowRequest& request);

  /// Moves the people on. Times must not fall.
  void advance(double now);

  /// The rule where no signal runs. `queue_wait` is the longest that a vehicle has waited outside, in seconds.
  void reserve_for_those_waiting(double queue_wait);

  /// For a signal's walk interval: those who wait get to cross, as soon as no vehicle is in their way.
  void call(std::size_t crossing);

  /// Nobody steps off there before then.
  void keep_busy(std::size_t crossing, double until);

  /// The same for the crossings that a vehicle with no plan is at, or has yet to pass.
  void expect(std::size_t id, const State& state, double until);

  bool bars(int movement) const;

  /// As Zone::reserve. If it refuses, it bars the movement of the last of them.
  bool reserve(std::span<const Proposal> tracks);

  /// Where a signal runs, that decides how long people wait.
  void set_deadlines(bool apply) { has_deadlines_ = apply; }

  /// s at which something next changes by itself.
  double next_event() const;

  /// Those who step off by `time`, in order and once each. No one else may step off before then.
  void hand_over(double time, const PeopleSink& sink);

  const std::vector<Crossing>& crossings() const { return crossings_; }
  std::vector<Point> positions() const;
  std::vector<WalkSignal> signals() const;

  /// m/s that nobody walks faster than.
  double fastest_walk() const { return 1.5 * scenario_.crossings.walking_speed; }

 private:
  double deadline(const Crossing& crossing) const;
  void start_walk(Crossing& crossing);
  void show(Crossing& crossing) const;
  std::vector<double> passed_by(const Proposal& proposal) const;

  const Scenario& scenario_;
  Road road_;
  FlowRequest request_;
  std::vector<Crossing> crossings_;
  std::size_t arrived_ = 0;
  double now_ = 0.0;
  bool has_deadlines_ = true;
  std::multimap<double, std::pair<std::size_t, Walk>> unreported_;  ///< by start
};

/// m that an automated vehicle's plan keeps from a crossing with people: the margin, and what it may stray by.
inline double crossing_clearance(const Scenario& scenario) {
  return scenario.crossings.margin + scenario.safety.road_margin;
}

/// All that people on a crossing can cover, which reaches a little past each kerb.
Polygon walked_area(const Crosswalk& crosswalk);

}  // namespace lanefree::sim
