#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"
#include "lanefree/verify.hpp"

namespace lanefree {

enum class Solver {
  fast,  ///< lanefree's own optimiser
  dual,  ///< the published formulation, on Ipopt
};

struct PlanOptions {
  Solver solver = Solver::fast;

  /// The same seed gives the same plan on any number of threads, unless the time limit cuts in.
  std::uint64_t seed = 1;

  /// 0 for every core.
  int threads = 0;

  /// Seconds after which the best verified plan so far is returned.
  std::optional<double> time_limit;

  /// Scales the fast solver's search: 0.1 is a quick look, 10 a long hunt for the last per cent.
  double effort = 1.0;

  /// The dual solver's first time grid.
  int intervals = 15;

  /// A plan to start from. Tracks are matched by id; it may lack some vehicles, have others, or have been made under
  /// other limits. Where the matched tracks hold as they are, the result is no slower.
  std::optional<Plan> warm_start;

  /// Called with a line of news now and then, from the calling thread.
  std::function<void(const std::string&)> on_progress;
};

struct PlanSummary {
  std::optional<Plan> plan;  ///< only ever one that the verifier passed
  Score score;               ///< of `plan`

  /// Seconds that the slowest vehicle needs alone on the road, as the fast solver found it: the practical floor.
  std::optional<double> solo_time;

  double seconds = 0.0;                      ///< wall time
  std::optional<double> first_plan_seconds;  ///< wall time until the first verified plan
  bool hit_time_limit = false;
  std::vector<std::string> notes;  ///< what a user should know, such as why there is no plan
};

/// Looks for the least common crossing time. No plan is not proof that none exists.
/// Throws InputError for a scenario or options that make no sense.
PlanSummary plan_crossing(const Scenario& scenario, const PlanOptions& options = {});

}  // namespace lanefree
