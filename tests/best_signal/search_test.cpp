#include <gmock/gmock.h>

#include "control/best_signal/trials.hpp"
#include "control/entry.hpp"
#include "lanefree/io.hpp"
#include "model/phases.hpp"

namespace lanefree::best_signal {

ControlEntries controls();

namespace search_test {
namespace {

TEST(BestSignalTrials, TakeAMinorMovementsGrowthOnlyIfItIsSure) {
  EXPECT_DOUBLE_EQ(critical_growth({{1000, 0.1, 1e-4}, {20, 0.3, 0.09}, {500, 0.0, 1e-4}}), 0.1);
  EXPECT_DOUBLE_EQ(critical_growth({{1000, 0.1, 1e-4}, {20, 0.6, 0.01}, {0, 0.0, 0.0}}), 0.6);
}

#ifdef LANEFREE_HAS_SUMO
TEST(BestSignalSearch, GivesATimedLayoutThatLoadsAndShortensItsCycleOffPeak) {
  Scenario scenario = published_scenario({"signals.step=0.25", "signals.max_cycle=60"});
  scenario.intersection.banned = {{"E", "S"}, {"W", "N"}};
  const ControlEntry entry = controls().front();
  const auto control = entry.make_flow(scenario, {.sumo = std::make_shared<SharedSimulator>(1)});

  const std::filesystem::path file = std::filesystem::path(::testing::TempDir()) / "best-signal-layout.toml";
  save_scenario(*control->own_scenario(), file);
  const Scenario loaded = load_scenario(file);
  std::filesystem::remove(file);
  EXPECT_TRUE(has_signal_timings(loaded.intersection));
  EXPECT_EQ(loaded.intersection.legs.at(0).lanes_in, 2);
  const Road road(scenario.intersection);
  std::vector<double> volumes = demand_rates(scenario, road);
  EXPECT_EQ(demand_rates(loaded, Road(loaded.intersection)), volumes);

  constexpr double duration = 400.0;
  const std::vector<Arrival> light = make_arrivals(scenario, road, 1.0, duration, 1);
  const std::vector<Arrival> heavy = make_arrivals(scenario, road, 4.0, duration, 1);
  const flow::Job off_peak{.request = {light, duration}, .volumes = volumes};
  for (double& volume : volumes) volume *= 4;
  const auto outcomes = control->run({off_peak, {.request = {heavy, duration}, .volumes = volumes}});
  EXPECT_EQ(outcomes.at(0).passages.size(), light.size());
  EXPECT_EQ(outcomes.at(1).passages.size(), heavy.size());
  EXPECT_LT(outcomes.at(0).timings.at(1).cycle, outcomes.at(1).timings.at(1).cycle);
  EXPECT_LT(outcomes.at(1).timings.at(1).cycle, 1.15 * 60);  // a run has few whole cycles

  FlowControlResult result;
  std::vector<std::string> notes;
  control->add_findings(result, notes);
  EXPECT_THAT(result.design, ::testing::HasSubstr("3.33 m wide"));
  EXPECT_THAT(notes, ::testing::ElementsAre(::testing::HasSubstr("adds gates")));
}
#endif

}  // namespace
}  // namespace search_test
}  // namespace lanefree::best_signal
