#include "study/flow/control_study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/counted.hpp"
#include "io/trace_files.hpp"
#include "model/errors.hpp"
#include "study/flow/breakdown_study.hpp"
#include "study/flow/checked_capacity.hpp"
#include "study/flow/group_capacity.hpp"
#include "study/flow/manual.hpp"
#include "study/flow/pedestrian_service.hpp"
#include "study/flow/ride.hpp"
#include "study/flow/service.hpp"

namespace lanefree::flow {
namespace {

/// Shares of capacity at which the curve of delay is drawn, heaviest first so that threads finish together.
constexpr std::array curve_loads = {0.88, 0.75, 0.55, 0.3};
constexpr RunSize curve_size{900.0, 90.0, 600.0};

/// Seconds that nearly every vehicle has left in, below capacity. A planned vehicle need only enter.
double usual_run_on(const Traits& traits) { return traits.settles_quickly() ? 40.0 : 240.0; }

RunSet given_demand_runs(Runner& runner, std::optional<double> capacity_scale, const std::filesystem::path& plan,
                         const std::filesystem::path& driven) {
  const FlowOptions& options = runner.options();
  RunSpec spec{.window = {options.warm_up, options.duration}, .run_on = usual_run_on(runner.traits())};
  if (const Scenario& scenario = runner.site().scenario; has_pedestrians(scenario.demand)) {
    constexpr double stepping_off = 5.0;  // s, over anyone's start-up time
    spec.run_on = std::max(spec.run_on, scenario.crossings.longest_wait + stepping_off);
  }
  if (capacity_scale) {  // time for an overload's queue to clear, but no more than the run was long
    constexpr double safe_load = 0.8;
    spec.run_on += spec.window.end() * std::clamp(1 / *capacity_scale - safe_load, 0.0, 1.0);
  }
  std::vector<RunSpec> specs(options.replications, spec);
  for (int k = 0; k < options.replications; ++k) specs[k].replication = k;
  specs.front().record = true;
  specs.front().trace_seconds = std::clamp(options.duration, flow_trace_seconds, ride_seconds);
  specs.front().driven = driven;
  if (runner.traits().plans) specs.front().plan = plan;
  return runner.run(specs);
}

std::vector<FlowPoint> curve_points(Runner& runner, double capacity_scale) {
  std::vector<RunSpec> specs;
  for (const double load : curve_loads) {
    const double scale = load * capacity_scale;
    // Delay is steadier at light loads, which therefore need fewer vehicles.
    RunSize size = curve_size;
    size.vehicles *= load;
    specs.push_back({.scale = scale,
                     .window = runner.window(size, scale * runner.site().volume, runner.given_length()),
                     .run_on = load * usual_run_on(runner.traits())});
  }
  std::vector<FlowPoint> points;
  for (Run& run : runner.run(specs)) points.push_back(measure_point(runner.site(), {std::move(run)}));
  return points;
}

MovementService movement_service(const Runner& runner, const RunSet& given, const GroupCapacity& group, int movement) {
  const Site& site = runner.site();
  MovementService row{site.road.movements()[movement].name, site.road.way_of(movement),
                      measure_service(site, given, {movement})};
  rate_in_lane_group(row.service, group.scale ? std::optional(*group.scale * row.service.volume) : std::nullopt,
                     runner.traits().stop_sign);
  if (const std::optional<MovementTiming> timing = mean_timing(given, movement)) {
    if (timing->saturation_flow > 0.0) row.saturation_flow = timing->saturation_flow;
    // A signal that answers to traffic gives full lanes longer greens, so like is compared with like.
    row.manual_capacity = manual_capacity(group.scale ? group.timings[movement].value_or(*timing) : *timing);
    row.manual_delay = manual_delay(*timing, row.service.volume, runner.options().duration);
  }
  return row;
}

/// A group with no capacity never filled, so it cannot be the approach's fullest.
ApproachService approach_service(const Runner& runner, const RunSet& given,
                                 const std::vector<GroupCapacity>& capacities, const Approach& approach) {
  const Site& site = runner.site();
  ApproachService row{approach.name, site.road.legs()[approach.leg].name,
                      measure_service(site, given, approach.movements)};
  std::optional<double> capacity;
  for (const int group : approach.groups) {
    const std::optional<double> scale = capacities[group].scale;
    if (scale && (!capacity || *scale * row.service.volume < *capacity)) capacity = *scale * row.service.volume;
  }
  rate_by_delay(row.service, capacity, runner.traits().stop_sign);
  return row;
}

void add_service(FlowControlResult& result, const Runner& runner, const RunSet& given,
                 const std::vector<GroupCapacity>& capacities) {
  const Site& site = runner.site();
  Service overall = measure_service(site, given);
  rate_by_delay(overall, result.capacity, runner.traits().stop_sign);
  result.overall = overall;
  for (std::size_t k = 0; k < site.groups.size(); ++k) {
    for (const int movement : site.groups[k].movements) {
      result.movements.push_back(movement_service(runner, given, capacities[k], movement));
    }
  }
  for (const Approach& approach : site.approaches) {
    result.approaches.push_back(approach_service(runner, given, capacities, approach));
  }
  result.saturation_flow = through_saturation_flow(site, given);
  if (!has_pedestrians(site.scenario.demand) || ignores_pedestrians(given)) return;
  result.pedestrians = measure_pedestrians(site, given, runner.traits().stop_sign);
  for (const Crosswalk& crosswalk : crosswalks(site.scenario, site.road)) {
    result.crossings.push_back(measure_pedestrians(site, given, runner.traits().stop_sign, crosswalk.leg));
  }
}

void add_capacity(FlowControlResult& result, const Site& site, const CheckedCapacity& capacity) {
  const CapacityFinding& finding = capacity.finding;
  result.capacity_checks = capacity.checks;
  result.capacity_withheld = capacity.withheld;
  if (!finding.scale) return;
  result.capacity = *finding.scale * site.volume;
  if (finding.interval) {
    result.capacity_interval = Interval{finding.interval->low * site.volume, finding.interval->high * site.volume};
  }
  for (const LaneGroup& group : finding.critical) {
    for (const int movement : group.movements)
      result.critical_movements.push_back(site.road.movements()[movement].name);
  }
}

/// Gives back `file`, or nothing if the runs have no trace.
std::string save_first_trace(const RunSet& runs, const std::filesystem::path& folder, const std::string& file) {
  if (runs.empty()) return "";
  std::optional<Trace> trace = runs.front().outcome.trace;
  if (!trace) return "";
  shorten_trace(*trace, flow_trace_seconds);
  save_trace(*trace, folder / file);
  return file;
}

std::vector<std::string> notes_of(const Runner& runner, const CheckedCapacity& capacity, const RunSet& given) {
  const FlowTally& tally = runner.tally();
  const std::string runs = counted(tally.runs, "run");
  std::vector<std::string> notes = given.empty() ? std::vector<std::string>() : given.front().outcome.notes;
  notes.insert(notes.end(), capacity.notes.begin(), capacity.notes.end());
  if (ignores_pedestrians(given))
    notes.emplace_back("no pedestrian crossed in its runs, so its figures leave them out");
  if (tally.rejected > 0) {
    notes.push_back(fmt::format("{} of {} failed verification and did not count; the first because {}", tally.rejected,
                                runs, runner.first_rejection()));
  }
  if (tally.gridlocks > 0) {
    notes.push_back(fmt::format("{} of {} ended in gridlock, and they count as they ended", tally.gridlocks, runs));
  }
  if (tally.collisions > 0) {
    notes.push_back(fmt::format("SUMO saw {} over {}; the vehicles drove on, and the runs count",
                                counted(tally.collisions, "collision"), runs));
  }
  return notes;
}

}  // namespace

ControlFindings study_control(const std::string& name, FlowControl& control, const Site& site,
                              const FlowOptions& options, const std::filesystem::path& folder,
                              const StepListener& on_step) {
  constexpr double search_share = 0.7;
  Runner runner(site, control, options);
  breakdowns_range.check(options.breakdowns);
  FlowControlResult result{.name = name};
  CheckedCapacity capacity;
  const CapacityFinding& finding = capacity.finding;
  std::vector<GroupCapacity> capacities(site.groups.size());
  if (options.find_capacity) {
    capacity =
        find_capacity(runner, [&](const std::string& step, double share) { on_step(step, search_share * share); });
    add_capacity(result, site, capacity);
    if (finding.scale && !options.quick) {
      on_step("lighter demands", search_share);
      result.points = curve_points(runner, *finding.scale);
      on_step("each lane group's own capacity", 0.82);
    }
    capacities = group_capacities(runner, finding);
  }
  on_step("the given demand", options.find_capacity ? 0.9 : 0.0);
  const std::string plan_file = plan_file_of(name);
  const std::string driven_file = fmt::format("driven/{}.csv", name);
  const RunSet given = given_demand_runs(runner, finding.scale, folder / plan_file, folder / driven_file);
  if (options.breakdowns > 0) on_step("breakdowns", 0.95);
  result.breakdowns = study_breakdowns(runner, finding.scale);

  if (!given.empty()) add_service(result, runner, given, capacities);
  for (const RunSet* runs : {&given, &finding.near, &finding.far}) {
    if (runs->empty()) continue;
    result.points.push_back(measure_point(site, *runs));
    const std::optional<FlowTiming> timing = measure_timing(site, *runs);
    if (timing && runs != &finding.far) result.timings.push_back(*timing);
  }
  std::ranges::stable_sort(result.points, {}, &FlowPoint::offered);
  if (!given.empty() && given.front().outcome.wrote_plan) {
    result.plan_file = plan_file;
    result.score = given.front().outcome.score;
  }
  result.trace_file = save_first_trace(given, folder, fmt::format("traces/{}.json", name));
  if (finding.scale) {
    result.capacity_trace_file = save_first_trace(finding.near, folder, fmt::format("traces/{}-capacity.json", name));
  }
  if (!given.empty()) result.ride = measure_ride(site, given.front());
  if (std::filesystem::exists(folder / driven_file)) result.driven_file = driven_file;
  result.tally = runner.tally();
  result.driven = runner.driven();
  std::vector<std::string> notes = notes_of(runner, capacity, given);
  const bool under_errors = runner.traits().plans && has_errors(site.scenario.errors);
  for (std::string& note : driven_notes(result, under_errors)) notes.push_back(std::move(note));
  control.add_findings(result, notes);
  return {std::move(result), std::move(notes)};
}

}  // namespace lanefree::flow
