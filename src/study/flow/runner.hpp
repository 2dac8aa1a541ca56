#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "sim/flow_control.hpp"
#include "study/flow/site.hpp"

namespace lanefree::flow {

/// The part of a run that is measured. What comes before is its warm-up.
struct Window {
  double start = 0.0;   ///< s
  double length = 0.0;  ///< s

  double end() const { return start + length; }
  bool holds(double time) const { return time >= start && time < end(); }
};

/// How much a kind of run measures at the default duration: so many vehicles, unless that is too short a time. A signal
/// needs several cycles, so SUMO has a floor of its own.
struct RunSize {
  double vehicles = 0.0;
  double least_planned_seconds = 0.0;
  double least_simulated_seconds = 0.0;
};

/// What runs are scaled to: at first the options' own duration and warm-up.
struct RunLength {
  double duration = 0.0;  ///< s
  double warm_up = 0.0;   ///< s
};

struct RunSpec {
  enum class Arrivals { natural, rush };

  Arrivals arrivals = Arrivals::natural;
  double scale = 1.0;  ///< of the demand
  int replication = 0;
  Window window;
  double run_on = 0.0;  ///< s after the window, for its last vehicles to leave in
  bool record = false;
  std::filesystem::path plan;
  double trace_seconds = flow_trace_seconds;
  std::filesystem::path driven;
  int breakdowns = 0;

  double duration() const { return window.end() + run_on; }
};

/// A run that counts.
struct Run {
  RunSpec spec;
  std::vector<Arrival> arrivals;
  Outcome outcome;
  std::vector<Pedestrian> people;
};

using RunSet = std::vector<Run>;

/// Makes one control's runs, and keeps the account of them. Arrivals follow from the spec and the seed alone, so they
/// are the same under every control.
class Runner {
 public:
  Runner(const Site& site, FlowControl& control, const FlowOptions& options)
      : site_(site), control_(control), options_(options) {}

  const Site& site() const { return site_; }
  const FlowOptions& options() const { return options_; }
  Traits traits() const { return control_.traits(); }

  /// For a run that is offered so many veh/h.
  Window window(const RunSize& size, double offered, const RunLength& length) const;
  RunLength given_length() const { return {options_.duration, options_.warm_up}; }

  /// In order, without those that the verifier rejects or that lose a vehicle.
  RunSet run(const std::vector<RunSpec>& specs);

  const FlowTally& tally() const { return tally_; }

  /// Over the runs that count; none if they had neither errors nor people.
  std::optional<Driven> driven() const;

  /// Why the first run that did not count did not; empty if all did.
  const std::string& first_rejection() const { return first_rejection_; }

 private:
  std::uint64_t seed_of(int replication) const;
  std::vector<Arrival> arrivals_of(const RunSpec& spec) const;
  bool admit(const Run& run);

  const Site& site_;
  FlowControl& control_;
  const FlowOptions& options_;
  FlowTally tally_;
  std::optional<DrivenOutcome> driven_;
  std::string first_rejection_;
};

}  // namespace lanefree::flow
