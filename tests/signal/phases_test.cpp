#include <gmock/gmock.h>

#include <set>

#include "base/random.hpp"
#include "fixtures.hpp"
#include "signal/logic/paths.hpp"

namespace lanefree::testing {
namespace {

using signals::Aspect;
using ::testing::ElementsAre;

/// Each phase as its movements in alphabetical order, with a star on those that give way.
std::vector<std::string> described(const signals::Junction& junction) {
  std::vector<std::string> phases;
  for (const signals::Aspects& phase : junction.layout.phases) {
    std::set<std::string> names;
    for (int link = 0; link < std::ssize(phase); ++link) {
      if (may_go(phase[link]))
        names.insert(junction.movement_of(link).name + (phase[link] == Aspect::green ? "" : "*"));
    }
    std::string& text = phases.emplace_back();
    for (const std::string& name : names) text += (text.empty() ? "" : " ") + name;
  }
  return phases;
}

std::vector<std::string> phases_at(const Intersection& intersection) {
  return described(signals::junction_for({.intersection = intersection}));
}

TEST(Phases, OppositeLegsShareAGreenInWhichTurnsAcrossGiveWay) {
  EXPECT_THAT(phases_at({}), ElementsAre("NBL* NBR NBT SBL* SBR SBT", "EBL* EBR EBT WBL* WBR WBT"));
  EXPECT_THAT(phases_at({.left_hand = true}), ElementsAre("NBL NBR* NBT SBL SBR* SBT", "EBL EBR* EBT WBL WBR* WBT"));
  EXPECT_THAT(phases_at(star({0, 180, 270})), ElementsAre("EBR EBT WBL* WBT", "NBL NBR"));
}

TEST(Phases, TurnLanesGetAProtectedPhase) {
  Intersection intersection = star({0, 90, 180, 270});
  intersection.legs[0].lanes_in = intersection.legs[2].lanes_in = 2;
  intersection.legs[0].lanes_out = intersection.legs[2].lanes_out = 1;
  EXPECT_THAT(phases_at(intersection),
              ElementsAre("EBL* EBR EBT WBL* WBR WBT", "EBL WBL", "NBL* NBR NBT SBL* SBR SBT"));
}

TEST(Phases, TheScenariosAreKeptAndMadeWhole) {
  Intersection intersection = star({0, 180, 270});
  intersection.phases = {{.green = {{"A", "B"}, {"B", "A"}, {"B", "C"}}, .give_way = {{"A", "C"}}},
                         {.green = {{"C", "A"}, {"C", "B"}, {"B", "C"}}}};
  const signals::Junction whole = signals::junction_for({.intersection = intersection});
  EXPECT_THAT(described(whole), ElementsAre("EBR EBT WBL* WBT", "EBR NBL NBR"));
  EXPECT_THAT(whole.notes, ::testing::IsEmpty());

  intersection.phases = {{.green = {{"A", "B"}, {"A", "C"}, {"B", "A"}}}};
  const signals::Junction mended = signals::junction_for({.intersection = intersection});
  EXPECT_THAT(described(mended), ElementsAre("EBR* EBT WBL* WBT", "NBL NBR"));
  EXPECT_THAT(mended.notes,
              ElementsAre(::testing::HasSubstr("serves EBR, NBL, NBR."), ::testing::HasSubstr("way: WBL.")));
}

TEST(Phases, EveryLinkOfAnyJunctionIsServedAndNoGreensConflict) {
  Random random(5);
  for (int round = 0; round < 4; ++round) {
    std::vector<double> degrees(3 + round);
    for (std::size_t leg = 0; leg < degrees.size(); ++leg)
      degrees[leg] = 360.0 * leg / degrees.size() + random.uniform(-12, 12);
    Intersection intersection = star(degrees);
    for (Leg& leg : intersection.legs) leg.lanes_in = 1 + static_cast<int>(random.index(2));
    intersection.left_hand = round % 2 == 1;
    const signals::Junction junction = signals::junction_for({.intersection = intersection});
    for (std::size_t link = 0; link < junction.links.size(); ++link) {
      EXPECT_TRUE(std::ranges::any_of(junction.layout.phases, [&](const auto& phase) { return may_go(phase[link]); }));
      for (const signals::Aspects& phase : junction.layout.phases) {
        for (std::size_t other = 0; other < link; ++other) {
          EXPECT_FALSE(phase[link] == Aspect::green && phase[other] == Aspect::green &&
                       junction.conflicts[link][other]);
        }
      }
    }
  }
}

TEST(Phases, ALegWithOnlyItsRightTurnServedGetsAPhase) {
  Intersection intersection = star({0, 180, 270});
  intersection.phases = {{.green = {{"A", "B"}, {"B", "A"}, {"B", "C"}}, .give_way = {{"A", "C"}, {"C", "A"}}}};
  EXPECT_THAT(phases_at(intersection), ElementsAre("EBR EBT NBR* WBL* WBT", "NBL NBR"));
}

TEST(Paths, LanesThatLeadToOneMergeBeforeTheJunction) {
  Intersection intersection{.lanes = 2};
  intersection.connections = {{{"S", "N"}, 0, 0}, {{"S", "N"}, 1, 0}, {{"S", "E"}, 0, 0}, {{"S", "W"}, 0, 0}};
  const signals::Junction junction = signals::junction_for({.intersection = intersection});
  const std::vector<int> links = junction.links_of(movement_named(junction.road, "NBT"));
  ASSERT_EQ(links.size(), 1);
  EXPECT_EQ(junction.links[links[0]].from_lane, 1);
}

TEST(Paths, OnlyThoseWhoGiveWayWaitInsideTheJunction) {
  const signals::Junction junction = signals::junction_for({});
  const auto link = [&](const char* name) { return junction.links_of(movement_named(junction.road, name)).front(); };
  EXPECT_GT(signals::waiting_point(junction, link("NBL")), 3);
  EXPECT_EQ(signals::waiting_point(junction, link("NBT")), 0);
  EXPECT_TRUE(junction.conflicts[link("NBL")][link("SBT")]);
  EXPECT_TRUE(junction.conflicts[link("NBL")][link("SBR")]);
  EXPECT_FALSE(junction.conflicts[link("NBL")][link("SBL")]);
  EXPECT_FALSE(junction.conflicts[link("NBT")][link("SBT")]);
}

}  // namespace
}  // namespace lanefree::testing
