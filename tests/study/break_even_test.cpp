#include "study/sweep/break_even.hpp"

#include <gmock/gmock.h>

#include "study/sweep/levels.hpp"

namespace lanefree::testing::curves {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;

FlowControlResult figure(const std::string& name, double capacity) {
  FlowControlResult control{.name = name, .capacity = capacity};
  control.capacity_interval = Interval{capacity - 100, capacity + 100};
  control.family = name;
  return control;
}

/// The best signal carries 2,000 veh/h with human drivers and 4,000 with automated ones.
SweepResult curve(std::string_view key, const std::vector<double>& values, const std::vector<double>& capacities) {
  SweepResult result{.axes = {{{std::string(key)}, values}}};
  for (std::size_t k = 0; k < values.size(); ++k) {
    result.points.push_back({.index = static_cast<int>(k),
                             .values = {values[k]},
                             .flows = {figure(key == pedestrians_key ? "lane-free" : "mixed", capacities[k]),
                                       figure("best-signal-cav", 4000), figure("best-signal", 2000)}});
  }
  return result;
}

TEST(BreakEven, GivesTheShareFromWhichTheIntervalsPart) {
  const auto found = break_even(curve(automated_share_key, {1, 0.9, 0.5, 0.25, 0}, {8000, 4150, 2500, 2150, 1700}));
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(found[0].sentence,
            "Against the best signal with human drivers, lane-free control in mixed traffic pays from 50% automation "
            "up, where it carries 1.25 to 4.00 times as much; the intervals overlap at 25%; it carries less at 0%.");
  EXPECT_THAT(found[0].ahead, ElementsAre(0.5, 0.9, 1));
  EXPECT_THAT(found[1].sentence, EndsWith("pays only at 100% automation, where it carries 2.00 times as much; the "
                                          "intervals overlap at 90%; it carries less at 0% to 50%."));
}

TEST(BreakEven, GivesThePedestrianFlowUpToWhichItPays) {
  const auto found = break_even(curve(pedestrians_key, {0, 50, 200, 600}, {8000, 3000, 2400, 1000}));
  EXPECT_THAT(found.at(0).sentence, EndsWith("control pays up to 200 people an hour on each crossing, where it carries "
                                             "1.20 to 4.00 times as much; it carries less at 600."));
  EXPECT_THAT(found.at(1).sentence, HasSubstr("pays only with no pedestrians,"));
}

TEST(BreakEven, SaysWhereItAlwaysPaysAndWhereItNeverDoes) {
  const auto found = break_even(curve(pedestrians_key, {0, 50, 200}, {3000, 3000, 3000}));
  EXPECT_THAT(found.at(0).sentence, HasSubstr("pays at every pedestrian flow studied, 0 to 200 people an hour"));
  EXPECT_THAT(found.at(1).sentence, EndsWith("pay at no pedestrian flow studied; it carries less at 0 to 200."));
}

TEST(BreakEven, ClaimsNothingAcrossADipAContactOrAGap) {
  SweepResult result = curve(automated_share_key, {0, 0.25, 0.5, 0.75, 0.9, 1}, {3000, 1000, 3000, 3000, 3000, 3000});
  result.points[3].flows[0].driven = Driven{.contacts = 1};
  result.points[4].flows[2].capacity.reset();
  EXPECT_THAT(break_even(result).at(0).sentence,
              EndsWith("pays only at 0%, 50% and 100% automation, where it carries 1.50 times as much; it carries less "
                       "at 25%; it had contacts, and so is unsafe, at 75%; a capacity is missing at 90%."));
  result.points.pop_back();
  EXPECT_THAT(break_even(result).at(0).unknown, ElementsAre(0.9, 1));
}

TEST(BreakEven, TakesTheBestOfSeveralSignalsAndWarnsOfAMissingInterval) {
  SweepResult result = curve(pedestrians_key, {0, 50}, {3000, 3000});
  result.points[0].flows.push_back(figure("webster", 1500));
  result.points[1].flows.push_back(figure("webster", 3500));
  result.points[1].flows.back().capacity_interval.reset();
  const BreakEven found = break_even(result).at(0);
  EXPECT_THAT(found.behind, ElementsAre(50));
  EXPECT_THAT(found.sentence, HasSubstr("the best of the signals with human drivers"));
  EXPECT_THAT(found.sentence, EndsWith("chance is not ruled out."));
}

TEST(BreakEven, IsSilentOnAnyOtherAxis) { EXPECT_TRUE(break_even(curve("demand.speed", {8}, {3000})).empty()); }

TEST(Levels, AreStudiedAtTheFirstValidShareOfEachOtherSetting) {
  const std::vector<Axis> axes = {{{"demand.automated_share"}, {2, 0.5, 1}}, {{"demand.speed"}, {8, 14}}};
  std::vector<int> sources(6);
  for (int index = 0; index < 6; ++index) sources[index] = studied_at(axes, index, "webster");
  EXPECT_THAT(sources, ElementsAre(2, 3, 2, 3, 2, 3));
  EXPECT_EQ(studied_at({{{"demand.automated_share", "errors.scale"}, {0, 1}}}, 1, "webster"), 1);
}

}  // namespace
}  // namespace lanefree::testing::curves
