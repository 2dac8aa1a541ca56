#include <gmock/gmock.h>

#include <cmath>

#include "flow/queues.hpp"
#include "study/flow/control_study.hpp"
#include "study/flow/pedestrian_service.hpp"
#include "support/files.hpp"

namespace lanefree::testing::pedestrians {
namespace {

Scenario with_people() {
  Scenario scenario = through_scenario({100, 100, 100, 100});
  scenario.demand.pedestrians_by_leg = {{"S", 600}, {"N", 300}};
  return scenario;
}

/// Everyone who has come steps off at the start of each cycle.
class CycleControl : public QueueControl {
 public:
  CycleControl(const flow::Site& site, double cycle, flow::Traits traits)
      : QueueControl(site, own_servers(1800), traits), cycle_(cycle) {}

  std::vector<flow::Outcome> run(const std::vector<flow::Job>& jobs) override {
    std::vector<flow::Outcome> outcomes = QueueControl::run(jobs);
    for (std::size_t k = 0; k < jobs.size(); ++k) {
      for (const Pedestrian& person : jobs[k].request.people) {
        const double start = std::ceil(person.time / cycle_) * cycle_;
        outcomes[k].walks.push_back(start <= jobs[k].request.duration ? Passage{start, start + 8} : Passage{});
      }
    }
    return outcomes;
  }

 private:
  double cycle_;
};

flow::ControlFindings findings_of(const flow::Site& site, flow::FlowControl& control) {
  return study_control("cycle", control, site, {.duration = 3600, .warm_up = 121, .find_capacity = false},
                       ScratchFolder().path(), [](const std::string&, double) {});
}

TEST(PedestrianService, WaitsHalfACycleAndIsGradedOnItsControlsScale) {
  const Scenario scenario = with_people();
  const flow::Site site(scenario);
  CycleControl signal(site, 50, {});
  const FlowControlResult result = findings_of(site, signal).result;
  const PedestrianService all = result.pedestrians.value();
  EXPECT_EQ(all.volume, 900);
  EXPECT_NEAR(all.served, 900, 45);
  EXPECT_NEAR(all.mean_delay.value(), 25, 0.8);
  EXPECT_NEAR(all.delay_95.value(), 47.5, 0.6);
  EXPECT_NEAR(all.longest_delay.value(), 50, 0.2);
  EXPECT_EQ(all.level_of_service, "C");
  ASSERT_EQ(result.crossings.size(), 2U);
  for (const PedestrianService& crossing : result.crossings) {
    EXPECT_EQ(crossing.volume, scenario.demand.pedestrians_by_leg.at(crossing.leg));
    EXPECT_NEAR(crossing.served, crossing.volume, 40);
  }
  CycleControl stop(site, 50, {.stop_sign = true});
  EXPECT_EQ(findings_of(site, stop).result.pedestrians.value().level_of_service, "D");
}

TEST(PedestrianService, OutlastsTheLongestWaitUnderAControlThatPlans) {
  const Scenario scenario = with_people();
  const flow::Site site(scenario);
  CycleControl planner(site, 59, {.plans = true});  // the last to be measured wait 55 s
  EXPECT_FALSE(findings_of(site, planner).result.pedestrians.value().delay_is_lower_bound);
}

TEST(PedestrianService, CountsThoseStillWaitingAsALowerBound) {
  const Scenario scenario = with_people();
  const flow::Site site(scenario);
  flow::Run run{.spec = {.window = {10, 90}, .run_on = 20}};
  run.people = {{.time = 5}, {.time = 20}, {.time = 40}, {.time = 60}, {.time = 110}};
  run.outcome.walks = {{15.0, 25.0}, {30.0, 40.0}, {}};
  const PedestrianService service = flow::measure_pedestrians(site, {run}, false);
  EXPECT_EQ(service.mean_delay, (10 + 80 + 60) / 3.0);
  EXPECT_EQ(service.served, 80);
  EXPECT_TRUE(service.delay_is_lower_bound);
  EXPECT_EQ(service.level_of_service, "E");
}

TEST(PedestrianService, IsLeftOutWithANoteWhereAControlIgnoresThem) {
  const Scenario scenario = with_people();
  const flow::Site site(scenario);
  QueueControl control(site, own_servers(1800));
  const flow::ControlFindings findings = findings_of(site, control);
  EXPECT_FALSE(findings.result.pedestrians);
  EXPECT_THAT(findings.notes, ::testing::Contains(::testing::HasSubstr("no pedestrian crossed")));
}

}  // namespace
}  // namespace lanefree::testing::pedestrians
