#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "signal/logic/line_up.hpp"
#include "signal/sumo/network.hpp"
#include "signal/sumo/pool.hpp"

namespace lanefree::signals {

/// Seeded replications of one line-up.
struct Experiment {
  std::vector<Entrant> entrants;
  std::vector<double> headways;  ///< s, each entrant's at saturation flow
  SignalPolicy policy = SignalPolicy::webster;
  std::uint64_t seed = 1;
};

/// One replication, ready to run.
struct Draw {
  sumo::Job job;
  int moved_starts = 0;
};

/// Makes SUMO's jobs and runs them, and builds each net only once.
class Runner {
 public:
  explicit Runner(int workers);

  /// One draw per replication, or one for them all where nothing is random.
  std::vector<Draw> draw(const Scenario& scenario, const Experiment& experiment);

  std::vector<sumo::JobResult> run(const std::vector<Draw>& draws);

 private:
  const std::string& network(const sumo::NetworkPlan& plan);

  sumo::Pool pool_;
  std::filesystem::path netconvert_;
  std::vector<std::pair<sumo::NetworkPlan, std::string>> networks_;
};

}  // namespace lanefree::signals
