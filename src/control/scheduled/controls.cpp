#include "control/entry.hpp"
#include "control/scheduled/scheduler.hpp"
#include "model/errors.hpp"
#include "sim/planned_control.hpp"

namespace lanefree::scheduled {
namespace {

/// Vehicles that it knows in each lane's queue: as many as lane-free control does. Where messages can be lost, that
/// plans up to 8 s ahead, which is about four vehicles a lane.
int queue_depth(const Errors& errors) { return scaled(errors).message_loss > 0 ? 4 : 1; }

std::unique_ptr<flow::FlowControl> scheduled_flow(const Scenario& scenario,
                                                  const ControlContext<FlowOptions>& context) {
  constexpr double first_guess = 2200.0;  // veh/h/lane
  const auto table =
      std::make_shared<const OffsetTable>(scenario, traffic_classes(scenario, Road(scenario.intersection)));
  const Options options{queue_depth(scenario.errors), context.options.effort};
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
