#include "control/entry.hpp"
#include "control/scheduled/scheduler.hpp"
#include "sim/known_queue.hpp"
#include "sim/planned_control.hpp"

namespace lanefree::scheduled {
namespace {

std::unique_ptr<flow::FlowControl> scheduled_flow(const Scenario& scenario,
                                                  const ControlContext<FlowOptions>& context) {
  constexpr double first_guess = 2200.0;  // veh/h/lane
  const auto table =
      std::make_shared<const OffsetTable>(scenario, traffic_classes(scenario, Road(scenario.intersection)));
  const Options options{sim::known_vehicles(scenario), context.options.effort};
  return flow::looped_control(
      scenario, [=](std::uint64_t) { return make_scheduler(*table, options); }, first_guess);
}

}  // namespace

ControlEntries controls() {
  return {{.name = "scheduled",
           .family = Family::lanes,
           .label = "Scheduled in lanes",
           .phrase = "scheduling in lanes",
           .colour = "#117733",
           .rung = Rung::optimised_order,
           .cost = 1.0,
           .make_flow = scheduled_flow}};
}

}  // namespace lanefree::scheduled
