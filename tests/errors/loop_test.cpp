#include <gtest/gtest.h>

#include <map>

#include "control/lane_free/coordinator.hpp"
#include "control/user/user_control.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "model/margins.hpp"
#include "sim/driven_run.hpp"
#include "sim/planning_limits.hpp"
#include "sim/simulator.hpp"
#include "verify/flow_judge.hpp"

namespace lanefree::sim::loop_test {
namespace {

std::vector<Arrival> arrivals_at(Scenario scenario, double volume, double duration) {
  scenario.demand.volume = volume;
  return make_arrivals(scenario, Road(scenario.intersection), 1, duration, 1);
}

/// Grants each request at once, and notes when it was called.
struct Doorman : ZoneController {
  Update update(Zone& zone) override {
    for (const Request& request : zone.new_requests()) {
      ++requests;
      zone.admit(request.id, {.times = {zone.now(), zone.now() + 1}, .controls = {{}}, .states = {{}}});
    }
    return {.on_request = true, .planned = !zone.new_requests().empty()};
  }
  int requests = 0;
};

std::map<std::size_t, double> entries_under(const Errors& errors, const std::vector<Arrival>& arrivals,
                                            Doorman& doorman) {
  std::map<std::size_t, double> entries;
  simulate({.errors = errors}, {arrivals, 1000}, doorman,
           [&](std::size_t id, const Track& track) { EXPECT_TRUE(entries.emplace(id, track.times.front()).second); });
  return entries;
}

TEST(Messages, AnAnswerTakesTwoDelaysAndARoundOfPlanningAndRoundsDoNotOverlap) {
  Doorman doorman;
  const auto entries = entries_under({.message_delay = 0.2, .planning_time = 0.5}, {{1.0}, {1.1}, {5.0}}, doorman);
  EXPECT_DOUBLE_EQ(entries.at(0), 1.9);
  EXPECT_DOUBLE_EQ(entries.at(1), 2.4);
  EXPECT_DOUBLE_EQ(entries.at(2), 5.9);
}

TEST(Messages, AVehicleAsksAgainUntilBothItsMessagesGetThrough) {
  Doorman doorman;
  const std::vector<Arrival> arrivals(4000);
  const auto entries = entries_under({.message_loss = 0.5}, arrivals, doorman);
  ASSERT_EQ(entries.size(), arrivals.size());
  EXPECT_NEAR(doorman.requests, 8000, 300);
  double waited = 0.0;
  for (const auto& [id, entry] : entries) waited += entry;
  EXPECT_NEAR(waited / 4000, 0.1 * (1 / 0.25 - 1), 0.02);  // each failed try takes 0.1 s
}

TEST(Messages, TotalLossLetsNoOneNewInAndHarmsNoOneInside) {
  constexpr double outage = 20.0;  // s
  const Scenario actual = realistic({});
  const Scenario planned = planning_scenario(actual);
  const std::vector<Arrival> arrivals = arrivals_at(actual, 12000, 40);
  const flow::Job job{.request = {arrivals, 40}};
  MessageChannel channel(actual.errors, 1);
  channel.fail_from(outage);
  FlowJudge judge(with_margins(actual));
  DrivenRun driven(actual, job);
  int inside = 0;
  const auto take = [&](std::size_t id, const Track& track) {
    EXPECT_LT(track.times.front(), outage + 0.3);  // a grant is sent just before its entry
    inside += track.times.back() > outage ? 1 : 0;
    judge.add(track);
    driven.add(id, track);
  };
  Simulator simulator(planned, job.request, take, channel);
  const auto coordinator =
      lane_free::make_coordinator(planned, traffic_classes(planned, Road(planned.intersection)), 1, {});
  while (simulator.step(*coordinator)) continue;
  EXPECT_GT(inside, 10);
  EXPECT_TRUE(judge.verdict().ok);
  const flow::DrivenOutcome outcome = driven.finish();
  EXPECT_EQ(outcome.contacts + outcome.kerb_strikes, 0);
}

struct Cautious : EntryController {
  bool grant(const EntryRequest& request, const Observation& /*seen*/) override { return request.conflicts.empty(); }
};

struct Stepwise : MotionController {
  bool grant(const EntryRequest& /*request*/, const Observation& seen) override { return seen.inside.empty(); }
  std::vector<Control> command(const Observation& seen) override {
    std::vector<Control> controls;
    controls.reserve(seen.inside.size());
    for (const RoadUser& user : seen.inside) controls.push_back(user.lane_control);
    return controls;
  }
};

template <class Controller>
flow::Outcome users_run(const Scenario& scenario) {
  const UserControl own{"own", [](const Scenario&, std::uint64_t) { return std::make_unique<Controller>(); }, 600};
  const std::vector<Arrival> arrivals = arrivals_at(scenario, 2000, 60);
  const auto make = [&](const Scenario& planned) { return user::flow_control(planned, own); };
  return flow::within_planning_limits(scenario, make)->run({{.request = {arrivals, 60}}}).at(0);
}

TEST(UserControllers, AreDrivenUnderErrorsThoughGrantsAreLostAndPlanningIsSlow) {
  Scenario scenario = realistic({});
  scenario.errors.message_loss = 0.2;
  scenario.errors.planning_time = 0.25;
  const flow::DrivenOutcome driven = users_run<Cautious>(scenario).driven.value_or(flow::DrivenOutcome());
  EXPECT_GT(driven.errors_across.size(), 15U);
  EXPECT_EQ(driven.contacts, 0);
}

TEST(UserControllers, ThatCommandEachStepNeedEveryMessage) {
  Scenario scenario = realistic({});
  scenario.errors.comfort = {};
  EXPECT_THROW(users_run<Stepwise>(scenario), InputError);
  scenario.errors.message_loss = 0;
  EXPECT_GT(users_run<Stepwise>(scenario).driven.value_or(flow::DrivenOutcome()).errors_across.size(), 4U);
}

}  // namespace
}  // namespace lanefree::sim::loop_test
