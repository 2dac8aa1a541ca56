// The best signal that a search finds for the same pavement: its striping, lane use, phases, cycle and splits.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "control/best_signal/description.hpp"
#include "control/best_signal/phasing.hpp"
#include "control/best_signal/search.hpp"
#include "control/entry.hpp"
#include "lanefree/error.hpp"

namespace lanefree::best_signal {
namespace {

double total_of(const std::vector<double>& volumes) { return std::accumulate(volumes.begin(), volumes.end(), 0.0); }

/// With each phase's green at capacity.
Scenario timed_scenario(const Design& design, Traffic traffic) {
  Scenario scenario = design.scenario;
  traffic.volumes = weighted(design, traffic.volumes);
  const signals::Junction junction = signalised(scenario);
  const signals::WebsterPlan plan = timing_plan(junction, traffic, design.scale, settings_at_capacity(design));
  scenario.intersection.phases = listed_phases(junction, plan.greens);
  return scenario;
}

class BestSignal : public flow::FlowControl {
 public:
  BestSignal(const Scenario& scenario, const ControlContext<FlowOptions>& context, RoadUserKind drivers)
      : given_(scenario), sumo_(context.sumo), drivers_(drivers), effort_(search_effort(context.options)) {
    const Trials trials(scenario, drivers, sumo_, context.options.seed, effort_);
    design_ = best_design(scenario, trials, effort_);
    const Traffic traffic = trials.traffic_on(design_.scenario);
    capacity_ = design_.scale * total_of(traffic.volumes);
    timed_ = timed_scenario(design_, traffic);
  }

  flow::Traits traits() const override {
    constexpr double overload = 1.3;  // at which the study's search begins
    const Road road(timed_.intersection);
    int lanes = 0;
    for (const Leg& leg : road.legs()) lanes += leg.lanes_in;
    return {.first_guess = overload * capacity_ / lanes};
  }

  std::vector<flow::Outcome> run(const std::vector<flow::Job>& jobs) override {
    std::vector<flow::Job> peak;
    std::vector<flow::Job> off_peak;
    for (const flow::Job& job : jobs) (is_near_capacity(job) ? peak : off_peak).push_back(job);
    std::vector<flow::Outcome> heavy = run_at_capacity(design_, peak, drivers_, sumo_);
    std::vector<flow::Outcome> light = run_off_peak(design_, off_peak, drivers_, sumo_);
    auto next_heavy = heavy.begin();
    auto next_light = light.begin();
    std::vector<flow::Outcome> outcomes;
    outcomes.reserve(jobs.size());
    for (const flow::Job& job : jobs)
      outcomes.push_back(std::move(is_near_capacity(job) ? *next_heavy++ : *next_light++));
    return outcomes;
  }

  const Scenario* own_scenario() const override { return &timed_; }

  void add_findings(FlowControlResult& result, std::vector<std::string>& notes) const override {
    result.design = description_of(timed_, design_.policy);
    if (design_.is_given)
      notes.emplace_back("The search found no lanes or phases that carry more than the given ones.");
    if (effort_ < 1) notes.emplace_back("The search was a short one. A full one may find a better signal.");
    std::string gates = note_on_gates(given_.intersection, timed_.intersection);
    if (!gates.empty()) notes.push_back(std::move(gates));
  }

 private:
  bool is_near_capacity(const flow::Job& job) const {
    constexpr double peak_load = 0.8;  // well under any demand at which the study measures or checks capacity
    return total_of(job.volumes) >= peak_load * capacity_;
  }

  const Scenario& given_;
  std::shared_ptr<SharedSimulator> sumo_;
  RoadUserKind drivers_;
  double effort_;
  Design design_;
  double capacity_ = 0.0;  ///< veh/h, as the search found it
  Scenario timed_;
};

ControlEntry searched(ControlEntry entry, RoadUserKind drivers) {
  entry.sumo_drivers = drivers;
  entry.cost = 5.0;
  entry.make_flow = [drivers](const Scenario& scenario, const ControlContext<FlowOptions>& context) {
    return std::make_unique<BestSignal>(scenario, context, drivers);
  };
  return entry;
}

}  // namespace

ControlEntries controls() {
  return {searched({"best-signal-cav", Family::signal, "Best signal", "the best signal with automated drivers",
                    "#aa4499", Rung::automated_drivers},
                   RoadUserKind::automated),
          searched({"best-signal", Family::signal, "Best signal", "the best signal with human drivers", "#cc3311",
                    Rung::best_signal},
                   RoadUserKind::human)};
}

}  // namespace lanefree::best_signal
