#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/controller.hpp"
#include "lanefree/study.hpp"

// What a junction sustains under the scenario's demand. docs/flow.md defines each figure.
namespace lanefree {

struct FlowOptions {
  /// Names of controls or of their families, as `lanefree flow --help` lists them. Empty for all that can run the
  /// scenario.
  std::vector<std::string> controls;

  /// Seconds measured in each run at the given demand. The runs that find capacity lengthen in proportion, and by
  /// themselves where a capacity fails its check.
  double duration = 900.0;

  double warm_up = 120.0;  ///< s before measuring starts
  int replications = 4;    ///< seeded runs at each demand; an interval needs two

  /// False runs the given demand alone, and leaves every capacity empty.
  bool find_capacity = true;

  double effort = 1.0;     ///< scales the lane-free coordinator's search
  std::uint64_t seed = 1;  ///< of the arrivals, the drivers and the coordinator

  /// 0 for every core. Only a FlowTiming depends on it.
  int threads = 0;

  /// Called from any of the threads, one call at a time.
  std::function<void(const Progress&)> on_progress;

  /// Studied after `controls`, with the same search, verifier and report. The controls {"user"} are these alone.
  std::vector<UserControl> user_controls;

  /// At each of several flows, how many times one vehicle of a planning control brakes to a stop unplanned.
  int breakdowns = 0;

  /// A rough first answer from a few short runs: no capacity is checked, and no figure has an interval. The verifier is
  /// as strict as ever. It overrides `replications`, and shortens `duration` and `warm_up`.
  bool quick = false;
};

/// How a movement, an approach or the whole junction fares at the given demand. Delays are empty where no vehicle came.
struct Service {
  double volume = 0.0;                       ///< veh/h offered
  double served = 0.0;                       ///< veh/h that left
  std::optional<double> capacity;            ///< veh/h
  std::optional<double> volume_to_capacity;  ///< the degree of utilisation
  std::optional<double> mean_delay;          ///< s
  std::optional<Interval> mean_delay_interval;
  std::optional<double> delay_95;     ///< s, the 95th percentile over vehicles
  bool delay_is_lower_bound = false;  ///< some vehicles had not left when their run ended
  std::string level_of_service;       ///< "A" to "F"
  double queue_95 = 0.0;              ///< vehicles, the 95th percentile over time
};

struct MovementService {
  std::string name;  ///< as in "NBL"
  Way way;
  Service service;

  /// Under signals. The capacity manual's figures are there only where its formula applies.
  std::optional<double> saturation_flow;  ///< veh/h/lane, as measured
  std::optional<double> manual_capacity;  ///< veh/h
  std::optional<double> manual_delay;     ///< s
};

/// All the traffic from one leg. Its v/c is that of its fullest lane group.
struct ApproachService {
  std::string name;  ///< as in "NB"; the leg's own where compass names do not fit
  std::string leg;
  Service service;
};

/// The runs at one multiple of the demand.
struct FlowPoint {
  double offered = 0.0;              ///< veh/h
  double served = 0.0;               ///< veh/h
  std::optional<double> mean_delay;  ///< s; none in the runs that overload the junction on purpose
  bool delay_is_lower_bound = false;
  int runs = 0;
};

/// The wall times of a planning control's runs at one demand. They depend on the machine.
struct FlowTiming {
  double offered = 0.0;           ///< veh/h
  double real_time_factor = 0.0;  ///< seconds simulated and verified in one second of a run
  double median_latency = 0.0;    ///< s to re-plan
  double latency_99 = 0.0;        ///< s, the 99th percentile
  double worst_latency = 0.0;     ///< s
};

/// Totals over all of a control's runs. Of those that count, arrived = left + inside + waiting.
struct FlowTally {
  int runs = 0;
  int rejected = 0;  ///< runs that the verifier did not pass, which count for nothing else
  int gridlocks = 0;
  int collisions = 0;
  int arrived = 0;
  int left = 0;
  int inside = 0;
  int waiting = 0;
};

/// The long runs on one side of a capacity.
struct CheckRuns {
  double offered = 0.0;  ///< veh/h
  double growth = 0.0;   ///< the share of the worst lanes' traffic that added to their queues
  int runs = 0;          ///< 0 if none counts
  bool agrees = false;   ///< queues were plainly steady under the capacity, or plainly grew over it
};

/// What one search for capacity found, and how that stood up to runs just under it and just over.
struct CapacityCheck {
  double search_duration = 0.0;  ///< s, the `duration` that the search's runs were scaled to
  double estimate = 0.0;         ///< veh/h
  double seconds = 0.0;          ///< measured in each of the check's runs, after their warm-up
  CheckRuns under;
  CheckRuns over;

  bool passed() const { return under.agrees && over.agrees; }
};

/// The median, the 95th percentile and the greatest of some values.
struct Distribution {
  double median = 0.0;
  double percentile_95 = 0.0;
  double most = 0.0;
};

/// How the vehicles of a run at the given demand were driven. The distributions are of each vehicle's peak.
struct Ride {
  Distribution acceleration;          ///< m/s², along the path and either way
  Distribution lateral_acceleration;  ///< m/s²
  Distribution jerk;                  ///< m/s³
  double stops = 0.0;                 ///< for each vehicle
  double energy = 0.0;                ///< kJ at the wheels, for each vehicle
};

/// What was really driven under `Errors` or among people, over all of a control's runs.
struct Driven {
  int vehicles = 0;
  int contacts = 0;  ///< pairs of bodies that touched; with any, the capacity is unsafe
  int kerb_strikes = 0;
  std::optional<double> least_gap;  ///< m between two bodies
  Distribution error_along;         ///< m, of each vehicle's worst distance from its plan
  Distribution error_across;        ///< m

  int pedestrians = 0;
  int human_drivers = 0;                       ///< among `vehicles`
  std::optional<double> least_pedestrian_gap;  ///< m from a vehicle to someone on a crossing

  /// s, between an automated vehicle and a pedestrian or a human driver, if both kept their velocities. None above 10.
  std::optional<double> least_time_to_collision;
};

/// How those who cross one leg, or all of them, fare at the given demand. Delays are empty where nobody came.
struct PedestrianService {
  std::string leg;                      ///< empty for the whole junction
  double volume = 0.0;                  ///< people an hour offered
  double served = 0.0;                  ///< people an hour who set off
  std::optional<double> mean_delay;     ///< s at the kerb
  std::optional<double> delay_95;       ///< s
  std::optional<double> longest_delay;  ///< s
  bool delay_is_lower_bound = false;    ///< some were still waiting when their run ended
  std::string level_of_service;         ///< "A" to "F"
};

/// The unplanned stops at one flow.
struct BreakdownResult {
  double offered = 0.0;  ///< veh/h
  int events = 0;
  int with_contact = 0;
  std::optional<Distribution> impact_speed;   ///< m/s, relative, of each event's worst contact
  std::optional<Distribution> recovery_time;  ///< s
};

/// The circles of a roundabout, about the junction's centre.
struct RoundaboutShape {
  double outer_radius = 0.0;   ///< m
  double island_radius = 0.0;  ///< m
  int lanes = 1;
};

struct FlowControlResult {
  std::string name;
  std::optional<double> capacity;  ///< veh/h, with the demand's shares kept; none unless it passed its check
  std::optional<Interval> capacity_interval;
  std::vector<std::string> critical_movements;  ///< those whose queues grow first
  std::optional<double> saturation_flow;        ///< veh/h/lane of through traffic, as measured under signals

  std::optional<Service> overall;          ///< none if no run at the given demand counts
  std::vector<MovementService> movements;  ///< those with traffic
  std::vector<FlowPoint> points;           ///< by rising demand
  FlowTally tally;
  std::optional<Score> score;       ///< of the stored plan
  std::vector<FlowTiming> timings;  ///< at the given demand, then just above capacity

  /// Relative to the results folder; empty where there is no such file.
  std::string plan_file;            ///< of one run at the given demand
  std::string trace_file;           ///< a minute of that run
  std::string capacity_trace_file;  ///< a minute of a run just above capacity

  std::vector<ApproachService> approaches;     ///< those with traffic
  std::vector<CapacityCheck> capacity_checks;  ///< one for each estimate that was checked, in order
  std::string capacity_withheld;               ///< why there is no capacity, where one was searched for

  std::string family;         ///< lane-free, lanes, signal, priority, mixed or user
  std::string failure;        ///< why a user's controller has no figures: it was unsafe, threw or stalled
  std::string scenario_file;  ///< that its plan and traces are for

  std::optional<double> ceiling;  ///< veh/h that no control of its family can pass, where one is proved
  std::string ceiling_reason;     ///< the gate or conflict that sets it

  std::string design;  ///< in words, where the control chose its own layout
  std::optional<RoundaboutShape> roundabout;

  std::optional<Ride> ride;
  std::optional<Driven> driven;  ///< only under errors, or with pedestrians or mixed traffic
  std::string driven_file;       ///< a CSV file of one run at the given demand, as it really went
  std::vector<BreakdownResult> breakdowns;

  std::optional<PedestrianService> pedestrians;  ///< none if the demand has none
  std::vector<PedestrianService> crossings;      ///< the same, by leg
};

struct FlowResult {
  bool ok = false;  ///< false, and nothing is written, if no control has a run that counts
  std::vector<FlowControlResult> controls;
  std::vector<std::string> notes;  ///< what a reader should know
};

/// Finds each control's sustained capacity, and its delays and queues at the scenario's demand. Writes results.json,
/// tables, plans and report.html in `folder`. A run that throws leaves earlier results there as they were.
FlowResult run_flow(const Scenario& scenario, const FlowOptions& options, const std::filesystem::path& folder);

}  // namespace lanefree
