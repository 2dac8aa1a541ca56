#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "lanefree/flow.hpp"
#include "model/flow_run.hpp"

// The one interface between the flow study and every kind of control.
namespace lanefree::flow {

struct Job {
  FlowRequest request;
  double warm_up = 0.0;         ///< s
  bool record = false;          ///< wants a trace
  std::filesystem::path plan;   ///< where a control that plans writes this run's plan, if it passes; may be empty
  std::vector<double> volumes;  ///< veh/h by movement that the arrivals were drawn at, which a signal is designed for

  double measured = 0.0;                      ///< s after the warm-up
  double trace_seconds = flow_trace_seconds;  ///< at most
  std::filesystem::path driven;               ///< where to write what was driven, if that is judged; may be empty
  int breakdowns = 0;                         ///< to fork from this run, if its control plans
  const Scenario* actual = nullptr;           ///< the vehicles' own limits, where the control plans with lower ones
};

/// Seconds of a run that its trace holds, from the end of the warm-up.
inline double trace_length(const Job& job) { return std::min(job.trace_seconds, job.request.duration - job.warm_up); }

/// One run as it really went, under errors or among people.
struct DrivenOutcome {
  int contacts = 0;
  int kerb_strikes = 0;
  std::optional<double> least_gap;    ///< m
  std::vector<double> errors_along;   ///< m, each vehicle's worst
  std::vector<double> errors_across;  ///< m
  std::optional<Trace> trace;         ///< poses and speeds only

  int vehicles = 0;
  int pedestrians = 0;
  int human_drivers = 0;
  std::optional<double> least_pedestrian_gap;     ///< m
  std::optional<double> least_time_to_collision;  ///< s
};

struct BreakdownEvent {
  std::optional<double> impact_speed;   ///< m/s, of the worst contact before all were at rest
  std::optional<double> recovery_time;  ///< s; none if there was a contact then, or in the restart
};

struct Outcome {
  std::vector<Passage> passages;  ///< by arrival
  std::string rejection;          ///< why the run must not count; empty if it does
  std::optional<Trace> trace;
  std::vector<std::string> notes;

  // From a simulator.
  bool gridlock = false;
  int collisions = 0;
  std::vector<MovementTiming> timings;

  // From a control that plans.
  bool wrote_plan = false;
  std::optional<Score> score;
  std::vector<float> latencies;  ///< s
  double wall_seconds = 0.0;
  std::optional<DrivenOutcome> driven;
  std::vector<BreakdownEvent> breakdowns;

  std::vector<Passage> walks;  ///< by FlowRequest::people: when each stepped off, and reached the far kerb
};

struct Traits {
  bool plans = false;      ///< it makes tracks
  bool stop_sign = false;  ///< its level of service is on the scale for junctions without signals

  /// veh/h per incoming lane at which the search for capacity starts. A poor guess costs only time.
  double first_guess = 700.0;

  bool has_cycle = false;  ///< it plans, but under a signal

  /// Whether short runs will do, as there is no cycle to wait out.
  bool settles_quickly() const { return plans && !has_cycle; }
};

/// A way to get a stream of vehicles across. One object serves one scenario.
class FlowControl {
 public:
  virtual ~FlowControl() = default;

  virtual Traits traits() const = 0;

  /// An outcome for each job. It may work on several at once.
  virtual std::vector<Outcome> run(const std::vector<Job>& jobs) = 0;

  /// The scenario as the control has restriped or rephased it; null if it runs the given one. It has the same
  /// movements and demand.
  virtual const Scenario* own_scenario() const { return nullptr; }

  /// After its last run: what else it has to report.
  virtual void add_findings(FlowControlResult& /*result*/, std::vector<std::string>& /*notes*/) const {}
};

/// The scenario outlives the control.
using ControlFactory = std::function<std::unique_ptr<FlowControl>(const std::string& name, const Scenario& scenario)>;

/// A control has failed in a way that voids all its figures. The study goes on with the others.
class ControlFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace lanefree::flow
