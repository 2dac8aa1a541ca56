#pragma once

#include <optional>
#include <vector>

#include "lanefree/signal_settings.hpp"
#include "signal/logic/layout.hpp"

namespace lanefree::signals {

/// Where the signal stands at time 0.
struct Opening {
  int phase = 0;

  /// From 0 to 1, through the clearance before that phase and then its green. None for the instant it turns green.
  std::optional<double> progress;
};

/// A junction's signal, and how it is run.
struct Program {
  Layout layout;
  SignalSettings settings;
  SignalPolicy policy = SignalPolicy::webster;
  Opening opening;
  bool continuous = false;  ///< the arrivals, which are otherwise one batch
};

/// Steps through greens, yellows and all-reds. Webster's plan is timed from the traffic at the start of each cycle.
/// At an all-way stop, every link gives way all the time.
class Controller {
 public:
  Controller(Program program, const Traffic& traffic);

  /// What to show from `time` on. Times must not fall.
  const Aspects& update(double time, const Traffic& traffic);

 private:
  enum class Stage { green, yellow, all_red };

  void begin_green(double time, const Traffic& traffic);
  void extend_green(double time, const Traffic& traffic);
  void end_or_keep_green(double time, const Traffic& traffic);
  void begin_clearance(Stage stage, double end);
  bool green_is_over(double time, const Traffic& traffic) const;
  bool yellow_is_needed(const Traffic& traffic) const;
  int next_in_cycle(const Traffic& traffic) const;
  int next_by_pressure(double time, const Traffic& traffic);

  Program program_;
  Stage stage_ = Stage::green;
  int phase_ = 0;                      ///< the one that is green, or that the clearance leads to
  double green_start_ = 0.0;           ///< s
  double stage_end_ = 0.0;             ///< s
  std::vector<double> greens_;         ///< s by phase, in Webster's present cycle; empty once that is over
  std::vector<double> waiting_since_;  ///< s by link: the last decision at which it was served or empty
  Aspects aspects_;
};

}  // namespace lanefree::signals
