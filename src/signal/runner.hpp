#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "signal/logic/line_up.hpp"
#include "signal/memo.hpp"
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

/// Makes SUMO's jobs and runs them, and works out each junction and net only once. Threads may share it.
class Runner {
 public:
  explicit Runner(int workers);

  std::shared_ptr<const Junction> junction(const Scenario& scenario, const std::set<std::string>& types,
                                           const Phasing& phasing);
  std::string network(const sumo::NetworkPlan& plan);

  /// One draw per replication, or one for them all where nothing is random.
  std::vector<Draw> draw(const Scenario& scenario, const Junction& junction, const Experiment& experiment);

  std::vector<sumo::JobResult> run(const std::vector<Draw>& draws);
  std::vector<sumo::JobResult> run(const std::vector<sumo::Job>& jobs) { return pool_.run(jobs); }

 private:
  sumo::Pool pool_;
  std::filesystem::path netconvert_;
  Memo<Scenario, Junction> unphased_;
  Memo<std::pair<Scenario, Phasing>, std::shared_ptr<const Junction>> junctions_;
  Memo<sumo::NetworkPlan, std::string> networks_;
};

/// With the step rounded to SUMO's milliseconds.
SignalSettings on_sumo_clock(SignalSettings settings);

inline int sumo_seed(Random& random) { return static_cast<int>(random.next() >> 33U); }

/// Gives a job, whose trips are set, its program, its geometry and its seed.
void set_program(sumo::Job& job, const Scenario& scenario, const Junction& junction, SignalPolicy policy,
                 Random& random);

}  // namespace lanefree::signals
