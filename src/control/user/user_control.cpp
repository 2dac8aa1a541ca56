#include "control/user/user_control.hpp"

#include <algorithm>

#include "control/user/entry_desk.hpp"
#include "control/user/watchdog.hpp"
#include "sim/planned_control.hpp"
#include "sim/simulator.hpp"

namespace lanefree::user {
namespace {

class UserAdapter : public sim::ZoneController {
 public:
  UserAdapter(const lanes::RouteLibrary& routes, EntryController& controller, Watchdog& watchdog)
      : controller_(controller),
        driver_(dynamic_cast<MotionController*>(&controller)),
        desk_(routes, driver_ != nullptr),
        watchdog_(watchdog) {}

  sim::Update update(sim::Zone& zone) override {
    if (const std::optional<sim::Update> early = desk_.wait_for_step(zone)) return *early;
    desk_.observe(zone);
    const Observation& seen = desk_.observation();
    for (int asked = -1;;) {
      const auto next = std::ranges::upper_bound(seen.waiting, asked, {}, &EntryRequest::id);
      if (next == seen.waiting.end()) break;
      asked = next->id;
      bool granted = false;
      watchdog_.call([&] { granted = controller_.grant(*next, seen); });
      if (granted) desk_.grant(asked, zone);
    }
    if (driver_ != nullptr && !seen.inside.empty()) {
      std::vector<Control> controls;
      watchdog_.call([&] { controls = driver_->command(seen); });
      desk_.drive(controls, zone);
    }
    return desk_.finish();
  }

 private:
  EntryController& controller_;
  MotionController* driver_;  ///< the same, or null
  EntryDesk desk_;
  Watchdog& watchdog_;
};

/// One unsafe run voids them all. Figures from the runs that happened to pass would flatter the controller.
class StrictControl : public flow::FlowControl {
 public:
  explicit StrictControl(std::unique_ptr<flow::FlowControl> planned) : planned_(std::move(planned)) {}

  flow::Traits traits() const override { return planned_->traits(); }

  std::vector<flow::Outcome> run(const std::vector<flow::Job>& jobs) override {
    std::vector<flow::Outcome> outcomes = planned_->run(jobs);
    for (const flow::Outcome& outcome : outcomes) {
      if (!outcome.rejection.empty()) throw flow::ControlFailure("it is unsafe: " + outcome.rejection);
    }
    return outcomes;
  }

 private:
  std::unique_ptr<flow::FlowControl> planned_;
};

}  // namespace

std::unique_ptr<flow::FlowControl> flow_control(const Scenario& scenario, const UserControl& control) {
  constexpr double first_guess = 1200.0;  // veh/h/lane
  const auto routes = std::make_shared<lanes::RouteLibrary>(scenario);
  routes->prepare(traffic_classes(scenario, routes->roadway().road));
  const auto planner = [routes, control](const FlowRequest& request, const TrackSink& sink, const PeopleSink& people) {
    PlannedFlow planned;
    // All that the user's code can reach is the thread's own, so that it may outlive this call.
    Watchdog::run(control.time_limit, [&, routes, make = control.make, seed = request.seed](Watchdog& watchdog) {
      const Scenario& own = routes->roadway().scenario;
      std::unique_ptr<EntryController> controller;
      watchdog.call([&] { controller = make(own, seed); });
      if (!controller) throw flow::ControlFailure("its factory made no controller");
      UserAdapter adapter(*routes, *controller, watchdog);
      planned = sim::simulate(own, request, adapter, sink, people);
    });
    return planned;
  };
  return std::make_unique<StrictControl>(flow::planned_control(scenario, planner, first_guess));
}

}  // namespace lanefree::user
