#pragma once

#include <optional>
#include <vector>

#include "lanefree/signal_settings.hpp"
#include "signal/logic/layout.hpp"
#include "signal/logic/walk_signals.hpp"

namespace lanefree::signals {

/// Where the signal stands at time 0.
struct Opening {
  int stage = 0;  ///< among `stages_of`

  /// From 0 to 1, through the clearance before that stage and then its green. None for the instant it turns green.
  std::optional<double> progress;
};

/// A junction's signal, and how it is run.
struct Program {
  Layout layout;
  SignalSettings settings;
  SignalPolicy policy = SignalPolicy::webster;
  Opening opening;

  /// The arrivals, which are otherwise one batch. Webster's greens for them are in the layout already.
  bool continuous = false;
};

/// A ring-and-barrier controller. Each ring steps through its phases' greens, yellows and all-reds, and the rings cross
/// each barrier together. The policy says when a green ends, and which phase is next. At an all-way stop, every link
/// gives way all the time, and a two-way stop shows its one phase for good.
///
/// A call at a crossing calls its phase, and gets a walk as that turns green, or at once if no other phase is wanted.
/// The phase then lasts until the crossing's clearance is over, whatever its maximum.
class Controller {
 public:
  Controller(Program program, const Traffic& traffic);

  /// What to show from `time` on. Times must not fall.
  const Aspects& update(double time, const Traffic& traffic);

  /// Presses the button at a leg's crossing. The call holds until an update shows its walk.
  void call_crossing(int leg) { walks_.call(leg); }

  /// At the latest update: green for walk, and yellow for the clearance. Red for a leg with no crossing.
  Light walk_signal(int leg) const { return walks_.light(leg); }

 private:
  enum class Interval { green, yellow, all_red };

  struct Ring {
    int phase = 0;
    Interval interval = Interval::green;
    double start = 0.0;       ///< s, of the green
    double end = 0.0;         ///< s, of the yellow or the all-red
    double all_red = 0.0;     ///< s that follow the yellow
    double last_seen = 0.0;   ///< s at which a vehicle was last over one of the phase's detectors
    double first_call = 0.0;  ///< s since which a vehicle has waited for this green to end
    std::optional<int> next;  ///< the phase that the clearance leads to; none at a barrier
    bool offers_walk = true;  ///< to those who have called, at the next update in its green
  };

  const PhaseTiming& timing_of(const Ring& ring) const { return program_.layout.phases[ring.phase].timing; }
  bool is_pretimed() const;
  bool is_called(int phase, const Traffic& traffic) const;
  bool has_conflicting_call(std::size_t ring, const Traffic& traffic) const;
  bool is_held_by_walk(const Ring& ring, double time) const;
  bool green_is_over(const Ring& ring, double time, const Traffic& traffic) const;
  std::optional<int> next_in_ring(std::size_t ring, const Traffic& traffic) const;
  std::optional<Stage> stage_across_barrier(const Traffic& traffic) const;

  void open(const Traffic& traffic);
  void time_batch(const Traffic& traffic);
  void begin_stage(const Stage& stage, double time);
  void end_green(Ring& ring, double time, std::optional<int> next);
  void run_clearances(double time);
  void answer_calls(double time, const Traffic& traffic);
  void watch_detectors(double time, const Traffic& traffic);
  void follow_sequence(double time, const Traffic& traffic);
  void follow_pressure(double time, const Traffic& traffic);
  int stage_by_pressure(double time, const Traffic& traffic);
  std::optional<int> longest_called_phase() const;
  Aspect aspect_after(const Ring& ring, std::size_t link) const;
  void compose();

  Program program_;
  std::vector<Rings> barriers_;
  std::vector<Stage> stages_;
  std::vector<std::vector<int>> served_links_;  ///< by phase
  int barrier_ = 0;
  std::vector<Ring> rings_;
  std::optional<Stage> upcoming_;  ///< across the barrier, once a ring has begun to clear for it

  int stage_ = 0;                      ///< max-pressure's latest choice
  double decided_ = 0.0;               ///< s at which it last chose to keep that
  std::vector<double> waiting_since_;  ///< s by link: the last decision at which it was served or empty
  Aspects aspects_;
  WalkSignals walks_;
};

}  // namespace lanefree::signals
