#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "control/entry.hpp"
#include "control/lane_free/coordinator.hpp"
#include "control/mixed/mixed_run.hpp"
#include "control/mixed/time_gaps.hpp"
#include "model/errors.hpp"
#include "signal/shared_simulator.hpp"
#include "sim/planned_control.hpp"

namespace lanefree::mixed {
namespace {

/// Under this share, too few automated vehicles come in a row for a rest in red to pay, and it is not tried.
constexpr double least_share_to_rest = 0.7;

class MixedControl : public flow::FlowControl {
 public:
  MixedControl(const Scenario& scenario, const ControlContext<FlowOptions>& context)
      : scenario_(scenario), road_(scenario.intersection), sumo_(context.sumo), options_(context.options) {}

  flow::Traits traits() const override {
    const double lane_free = has_errors(scenario_.errors) ? 2400.0 : 3600.0;  // veh/h/lane
    constexpr double signalled = 700.0;
    return {
        .plans = true, .first_guess = std::lerp(signalled, lane_free, std::pow(share(), 16)), .has_cycle = share() < 1};
  }

  std::vector<flow::Outcome> run(const std::vector<flow::Job>& jobs) override {
    if (jobs.empty()) return {};
    actual_ = jobs.front().actual != nullptr ? jobs.front().actual : &scenario_;
    if (!table_) prepare(jobs.front().volumes);
    std::vector<signals::FlowSetup> signals;
    signals.reserve(jobs.size());
    for (const flow::Job& job : jobs) signals.push_back(signal_for(job.volumes, job.request, strategy_));
    std::vector<flow::Outcome> outcomes(jobs.size());
    std::vector<Crossed> crossed(jobs.size());
    parallel_for(jobs.size(), [&](std::size_t k) {
      const auto planner = [&](const FlowRequest& request, const TrackSink& sink, const PeopleSink& people) {
        return run_mixed({scenario_, *table_, time_gaps_, signals[k], strategy_}, request, coordinator(request.seed),
                         sink, people, crossed[k]);
      };
      outcomes[k] = flow::judged_run(scenario_, jobs[k], planner, true);
      outcomes[k].notes.push_back(account_of(crossed[k]));
    });
    return outcomes;
  }

 private:
  double share() const { return scenario_.demand.automated_share; }

  void prepare(const std::vector<double>& volumes) {
    const signals::FlowSetup human =
        sumo_->use([&](SignalSimulator& sumo) { return sumo.design_signal(*actual_, {.volumes = volumes}); });
    table_.emplace(scenario_, *actual_, *human.junction);
    time_gaps_ = calibrated_time_gaps(scenario_, *table_, human);
    if (share() > 0) {
      coordinators_ =
          lane_free::coordinators(scenario_, traffic_classes(scenario_, road_), options_.seed, {options_.effort});
    }
    strategy_ = better_strategy();
  }

  /// Designed for the vehicles that it will serve: all, or each human driver and about one automated vehicle ahead.
  signals::FlowSetup signal_for(std::vector<double> volumes, const FlowRequest& request, Strategy strategy) const {
    for (double& volume : volumes)
      volume *= strategy == Strategy::wait_for_red ? std::max(2 * (1 - share()), 0.01) : 1.0;
    const SimulatedFlowRequest design{.flow = request, .volumes = volumes, .automated_share = share()};
    return sumo_->use([&](SignalSimulator& sumo) { return sumo.design_signal(*actual_, design); });
  }

  std::unique_ptr<sim::ZoneController> coordinator(std::uint64_t seed) const {
    return coordinators_ ? coordinators_(seed) : nullptr;
  }

  /// Each strategy gets one overloaded trial, on arrivals that no counted run has. The trials count for nothing else.
  Strategy better_strategy() const {
    if (share() == 1) return Strategy::wait_for_red;
    if (share() < least_share_to_rest) return Strategy::share_the_green;
    constexpr double seconds = 600.0;
    constexpr double overload = 2000.0;  // veh/h/lane
    const std::uint64_t seed = Random(~options_.seed).next();
    std::vector<double> volumes = demand_rates(scenario_, road_);
    const double scale = overload * table_->lanes() / std::accumulate(volumes.begin(), volumes.end(), 0.0);
    for (double& volume : volumes) volume *= scale;
    const std::vector<Arrival> arrivals = make_arrivals(scenario_, road_, scale, seconds, seed);
    const std::vector<Pedestrian> people = make_pedestrians(scenario_, road_, seconds, seed);
    const FlowRequest request{arrivals, seconds, seed, people};
    constexpr std::array strategies = {Strategy::share_the_green, Strategy::wait_for_red};
    const std::array signals = {signal_for(volumes, request, strategies[0]),
                                signal_for(volumes, request, strategies[1])};
    std::array<double, strategies.size()> served{};
    parallel_for(strategies.size(), [&](std::size_t k) {
      std::vector<bool> crossed(arrivals.size());
      Crossed ignored;
      run_mixed(
          {scenario_, *table_, time_gaps_, signals.at(k), strategies.at(k)}, request, coordinator(seed),
          [&](std::size_t id, const Track&) { crossed[id] = true; },
          {{}, [&](std::size_t id, const Passage&, const DrivenPath&) { crossed[id] = true; }}, ignored);
      served.at(k) = service_of(arrivals, crossed);
    });
    return strategies.at(served[1] > served[0] ? 1 : 0);
  }

  /// The harmonic mean, over the vehicles, of the share of their movement that was served. A starved one weighs most.
  double service_of(const std::vector<Arrival>& arrivals, const std::vector<bool>& crossed) const {
    std::vector<double> came(road_.movements().size());
    std::vector<double> went(came.size());
    for (std::size_t id = 0; id < arrivals.size(); ++id) {
      ++came[arrivals[id].movement];
      went[arrivals[id].movement] += crossed[id] ? 1 : 0;
    }
    double sum = 0.0;
    for (std::size_t movement = 0; movement < came.size(); ++movement) {
      sum += came[movement] * came[movement] / std::max(went[movement], 1.0);
    }
    return static_cast<double>(arrivals.size()) / std::max(sum, 1.0);
  }

  std::string account_of(const Crossed& crossed) const {
    const int all = crossed.lane_free + crossed.on_red + crossed.in_lanes;
    if (share() == 0) return "every driver is human, as demand.automated_share is 0";
    const auto percent = [&](int part) { return 100.0 * part / std::max(all, 1); };
    return fmt::format(
        "{:g}% of the vehicles are automated, and one that cannot cross lane-free at once {}. In a run at the given "
        "demand, {:.0f}% of them crossed lane-free, {:.0f}% in lanes on red, and {:.0f}% in lanes with the signal",
        100 * share(),
        strategy_ == Strategy::wait_for_red ? "waits for the signal to rest in red" : "queues in its lane",
        percent(crossed.lane_free), percent(crossed.on_red), percent(crossed.in_lanes));
  }

  const Scenario& scenario_;
  const Scenario* actual_ = nullptr;
  Road road_;
  std::shared_ptr<SharedSimulator> sumo_;
  FlowOptions options_;
  std::optional<RouteTable> table_;
  std::vector<double> time_gaps_;
  flow::ZoneControllerFactory coordinators_;  ///< empty if no vehicle is automated
  Strategy strategy_ = Strategy::share_the_green;
};

std::string objection_to(const Scenario& scenario) {
  for (const auto& [name, type] : scenario.types) {
    if (type.min_speed > 0) {
      return fmt::format("mixed traffic stops at a signal, so types.{}.min_speed must be 0", name);
    }
  }
  return "";
}

}  // namespace

ControlEntries controls() {
  return {{.name = "mixed",
           .family = Family::mixed,
           .label = "Mixed traffic",
           .phrase = "mixed traffic",
           .colour = "#117733",
           .cost = 4.0,
           .objection = objection_to,
           .make_flow =
               [](const Scenario& scenario, const ControlContext<FlowOptions>& context) {
                 return std::make_unique<MixedControl>(scenario, context);
               },
           .calibrates_in_sumo = true,
           .is_usual = [](const Scenario& scenario) { return scenario.demand.automated_share > 0; }}};
}

}  // namespace lanefree::mixed
