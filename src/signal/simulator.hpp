#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/scenario.hpp"
#include "model/trace.hpp"
#include "signal/flow.hpp"
#include "signal/logic/layout.hpp"

namespace lanefree {

namespace signals {
struct FlowSetup;
}

struct SignalControl {
  SignalPolicy policy = SignalPolicy::webster;
  RoadUserKind drivers = RoadUserKind::human;
};

/// One seeded run of a batch. Every vehicle is counted: crossed + inside + waiting is the batch.
struct Replication {
  std::optional<double> crossing_time;  ///< s until the last vehicle reached its finishing point; none in gridlock
  int crossed = 0;
  int inside = 0;
  int waiting = 0;     ///< still beyond the far end of an arm
  int collisions = 0;  ///< pairs of vehicles that touched
};

struct SignalRequest {
  SignalControl control;
  std::uint64_t seed = 1;
  bool record_trace = false;

  /// Where to keep the net, routes and configuration for sumo-gui; empty to keep none.
  /// One folder serves every control and batch size of a study.
  std::filesystem::path keep_files;
};

struct SignalOutcome {
  std::vector<Replication> replications;
  int moved_starts = 0;            ///< vehicles that could not safely start at their lane-free pose and speed
  std::optional<Trace> trace;      ///< of the replication with the median crossing time
  std::vector<std::string> notes;  ///< what a user should know, such as obstacles that SUMO does not see
};

/// Runs batches and flows under signals or an all-way stop, and flows at a two-way stop or a roundabout, on long-lived
/// SUMO worker processes, which end with it or with the program. Results do not depend on the number of workers. Throws
/// EnvironmentError if SUMO is missing or a worker dies, and InputError for a batch that cannot be put in lanes.
/// Threads may share it.
class SignalSimulator {
 public:
  /// 0 workers for one per core. Fails at once if SUMO is missing, saying what to install.
  explicit SignalSimulator(int workers);
  ~SignalSimulator();

  /// Runs `scenario.vehicles`, `scenario.signals.replications` times. Where nothing is random, they are all alike.
  SignalOutcome run(const Scenario& scenario, const SignalRequest& request);

  /// Runs each request under continuous arrivals, several at once. Unless it ends in gridlock, a run goes on until all
  /// who entered have left. A request's result does not depend on the others.
  std::vector<SimulatedFlow> run_flows(const Scenario& scenario, const std::vector<SimulatedFlowRequest>& requests);

  /// The drivers, phases and timings that a flow would have, for a run outside SUMO.
  signals::FlowSetup design_signal(const Scenario& scenario, const SimulatedFlowRequest& request);

  /// veh/h/lane that a standing queue of through traffic discharges at, as measured in SUMO at the top speeds of
  /// a batch: for `scenario.vehicles`, or for cars if there are none.
  double saturation_flow(const Scenario& scenario, RoadUserKind drivers, std::uint64_t seed);

 private:
  struct Workers;
  std::unique_ptr<Workers> workers_;
};

}  // namespace lanefree
