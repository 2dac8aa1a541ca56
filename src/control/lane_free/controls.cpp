#include "control/entry.hpp"
#include "control/lane_free/coordinator.hpp"
#include "model/errors.hpp"
#include "sim/planned_control.hpp"

namespace lanefree::lane_free {
namespace {

class PlannedBatches : public BatchControl {
 public:
  explicit PlannedBatches(const StudyOptions& study)
      : options_{.solver = study.solver, .seed = study.seed, .threads = study.threads, .effort = study.effort} {}

  Crossing cross(const Scenario& batch) override {
    PlanSummary planned = plan_crossing(batch, options_);
    Crossing crossing{.figures = {.solo_time = planned.solo_time}, .notes = std::move(planned.notes)};
    if (planned.plan) {
      adopt_plan(crossing, *planned.plan, planned.score);
      options_.warm_start = std::move(planned.plan);  // leaves the planner only the next batch's new vehicles to fit
    }
    return crossing;
  }

 private:
  PlanOptions options_;
};

std::unique_ptr<flow::FlowControl> coordinated_flow(const Scenario& scenario,
                                                    const ControlContext<FlowOptions>& context) {
  const double first_guess = has_errors(scenario.errors) ? 2400.0 : 3600.0;  // veh/h/lane
  const std::vector<TrafficClass> classes = traffic_classes(scenario, Road(scenario.intersection));
  return flow::looped_control(scenario, coordinators(scenario, classes, context.options.seed, {context.options.effort}),
                              first_guess);
}

}  // namespace

ControlEntries controls() {
  return {{.name = "lane-free",
           .family = Family::lane_free,
           .label = "Lane-free",
           .phrase = "lane-free control",
           .colour = "#0072b2",
           .rung = Rung::no_lanes,
           .cost = 8.0,
           .make_flow = coordinated_flow,
           .make_batch = [](const ControlContext<StudyOptions>& context, const std::filesystem::path&) {
             return std::make_unique<PlannedBatches>(context.options);
           }}};
}

}  // namespace lanefree::lane_free
