#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/planner.hpp"
#include "lanefree/scenario.hpp"
#include "lanefree/verify.hpp"

namespace lanefree {

struct Progress {
  std::string step;
  double share_done = 0.0;
  std::optional<double> seconds_left;  ///< an estimate; none at first
  bool is_result = false;              ///< `step` gives a finished control's figure, and should stay in view
};

struct StudyOptions {
  /// Any of lane-free, max-pressure, webster, max-pressure-cav, webster-cav, fixed-time, actuated, reservation,
  /// conflict-point and all-way-stop. Empty for lane-free and the signals, or for `run_signal` the signals alone.
  /// `fixed-time` and `actuated` need the scenario's phases to have timings, and are otherwise left out of those.
  std::vector<std::string> controls;

  /// The numbers of vehicles to try. Empty to raise it until throughput has peaked or the legs are full; in a sweep,
  /// for 3 to 30.
  std::vector<int> batch_sizes;

  Solver solver = Solver::fast;
  double effort = 1.0;

  /// Seeds the planner and the drivers. Routes belong to the scenario, and follow `batch.seed`.
  std::uint64_t seed = 1;

  /// 0 for every core. Results do not depend on it.
  int threads = 0;

  /// N_max is the most vehicles that cross within this share of T_min.
  double t_min_tolerance = 0.02;

  std::function<void(const Progress&)> on_progress;
};

/// A 95% confidence interval.
struct Interval {
  double low = 0.0;
  double high = 0.0;
};

/// The seeded simulations of one batch.
struct Runs {
  std::vector<std::optional<double>> crossing_times;  ///< s; none for a run that ended in gridlock
  std::optional<Interval> crossing_time_interval;     ///< s, for the mean of the runs that finished
  int collisions = 0;                                 ///< over all runs

  int gridlocks() const;
};

/// One batch under one control.
struct BatchResult {
  int vehicles = 0;
  std::optional<double> crossing_time;  ///< s; none with no plan, or where half the runs or more ended in gridlock
  std::optional<Score> score;           ///< of the plan, for a control that plans
  std::optional<double> solo_time;      ///< s, the slowest vehicle alone
  std::optional<Runs> runs;             ///< for a control that is simulated
  std::optional<int> moved_starts;  ///< vehicles that could not start as they do lane-free, for a control with lanes

  /// Relative to the results folder; empty where there is no such file.
  std::string scenario_file;
  std::string plan_file;
  std::string trace_file;

  std::optional<double> throughput() const;  ///< veh/h
  std::optional<Interval> throughput_interval() const;
};

struct ControlResult {
  std::string name;
  std::vector<BatchResult> points;         ///< by rising size
  std::vector<int> unsolved;               ///< sizes for which no plan was found
  std::optional<BatchResult> at_capacity;  ///< the point with the highest throughput
  std::string stop_reason;                 ///< range ended, arms full, no plan found, throughput fell or gridlock
  std::string stop_detail;                 ///< the same as a sentence
  std::optional<double> t_min;             ///< s, the least crossing time of any plan
  std::optional<int> n_max;
  std::optional<double> saturation_flow;  ///< veh/h/lane, as measured under signals

  std::optional<double> ceiling;  ///< veh/h that no lane-free plan of the batch at capacity can pass
  std::string ceiling_reason;

  std::optional<double> capacity() const;  ///< veh/h
};

struct StudyResult {
  bool ok = false;  ///< false, and nothing is written, if lane-free control was asked for and no batch got a plan
  std::vector<ControlResult> controls;
  std::vector<std::string> notes;  ///< what a reader should know
};

/// Finds throughput against batch size under each control, and writes results.json, throughput.csv, the plans and
/// report.html in `folder`. A run that throws leaves earlier results there as they were.
StudyResult run_capacity(const Scenario& scenario, const StudyOptions& options, const std::filesystem::path& folder);

/// The same for one batch, by default the scenario's own under each kind of signal.
StudyResult run_signal(const Scenario& scenario, const StudyOptions& options, const std::filesystem::path& folder);

}  // namespace lanefree
