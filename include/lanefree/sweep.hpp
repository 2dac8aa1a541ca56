#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/flow.hpp"
#include "lanefree/study.hpp"

namespace lanefree {

struct Axis {
  std::vector<std::string> keys;  ///< as in "types.car.max_speed"; several take each value together
  std::vector<double> values;
};

struct SweepOptions {
  StudyOptions study;      ///< run at each point; one batch size holds N fixed
  std::vector<Axis> axes;  ///< the grid is every combination, with the last axis changing fastest
  int shard = 1;           ///< this run's part of the grid, from 1 to `shards`
  int shards = 1;

  /// Runs this flow study at each point, in place of `study`. It takes no user controls.
  std::optional<FlowOptions> flow;
};

struct SweepPoint {
  int index = 0;
  std::vector<double> values;        ///< one per axis
  std::optional<std::string> error;  ///< why the point failed; it then has no controls
  bool retry = false;                ///< the failure was the machine's, so the next run tries again
  std::vector<ControlResult> controls;
  std::vector<std::string> notes;
  std::vector<FlowControlResult> flows;  ///< in place of `controls`, in a sweep of flows
};

struct SweepResult {
  int computed = 0;     ///< points that this run worked out
  int reused = 0;       ///< points of its shard that were stored already
  int to_retry = 0;     ///< points of its shard that failed through the machine
  bool merged = false;  ///< false, and the rest is empty, if the merge is left to a shard that is still running

  std::vector<Axis> axes;
  std::vector<SweepPoint> points;
  std::vector<SweepPoint> missing;  ///< not finished yet: only index and values are set
  std::vector<std::string> notes;
};

/// The published sensitivity analysis: top speed × acceleration × start speed.
SweepOptions paper_sweep(const Scenario& scenario);

/// Runs a study at each point that `folder` does not hold yet, then writes results.json, sweep.csv and report.html.
/// Results do not depend on how the work was sharded or interrupted.
SweepResult run_sweep(const Scenario& scenario, const SweepOptions& options, const std::filesystem::path& folder);

/// Writes a folder's report.html again. For a sweep it first merges the finished points, taking in those of shards
/// that ran in other folders, and returns the merged result.
std::optional<SweepResult> refresh_report(const std::filesystem::path& folder,
                                          const std::vector<std::filesystem::path>& shard_folders = {},
                                          int threads = 0);

}  // namespace lanefree
