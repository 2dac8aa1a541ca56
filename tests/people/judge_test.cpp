#include <gmock/gmock.h>

#include <numbers>

#include "io/plan_text.hpp"
#include "lanefree/error.hpp"
#include "lanefree/verify.hpp"
#include "model/crossings.hpp"

#include "geometry/time_to_collision.hpp"
#include "verify/contact_judge.hpp"

namespace lanefree::people_judged {
namespace {

using ::testing::HasSubstr;

constexpr double north = std::numbers::pi / 2;

/// Straight up x = 2.5 at 10 m/s, so its body is from x = 1.6 to 3.4 and its centre is at y = 8 after 6.3 s.
Plan car_and(const Walk& walk) {
  const Track car{
      .id = "car", .times = {0, 11}, .controls = {{}}, .states = {{0, 0, 10, 2.5, -55, north}}, .type = "car"};
  return {.crossing_time = 11, .vehicles = {car}, .people = {walk}};
}

TEST(PedestrianCheck, MeasuresTheGapToSomeoneWhoStopsShort) {
  const Verdict verdict = verify({}, car_and({"walker", 0, 20, {-0.5, 8}, {-0.5, 8}}));
  EXPECT_TRUE(verdict.ok);
  EXPECT_NEAR(verdict.score.least_pedestrian_gap.value_or(0), 1.6 + 0.5 - pedestrian_size / 2, 0.002);
}

TEST(PedestrianCheck, RejectsAVehicleInsideTheMarginWhoeverStartedFirst) {
  for (const double start : {0.0, 5.0}) {
    const Verdict verdict = verify({}, car_and({"walker", start, 20, {0, 8}, {0, 8}}));
    ASSERT_EQ(verdict.faults.size(), 1U);
    EXPECT_EQ(verdict.faults[0].kind, Fault::Kind::pedestrian_gap);
    EXPECT_NEAR(verdict.faults[0].excess, 1.5 - 1.35, 0.002);
    EXPECT_THAT(verdict.faults[0].message, HasSubstr("crossings.margin = 1.5"));
  }
}

TEST(PedestrianCheck, ASlowWalkerIsHitWhereAQuickOneIsAcross) {
  EXPECT_TRUE(verify({}, car_and({"quick", 0, 5.5, {-5, 8}, {5, 8}})).ok);
  EXPECT_FALSE(verify({}, car_and({"slow", 0, 8.4, {-5, 8}, {5, 8}})).ok);
}

TEST(PedestrianCheck, AWalkThatCannotBeIsAFaultOfShape) {
  for (const Walk& walk :
       {Walk{"back", 5, 4, {}, {}}, Walk{"dash", 0, 1, {}, {50, 0}}, Walk{"far", 0, 9, {1e9, 0}, {1e9, 0}}}) {
    EXPECT_FALSE(verify({}, car_and(walk)).can_be_driven()) << walk.id;
  }
}

TEST(PlanFile, KeepsItsPeople) {
  const Plan plan = car_and({"walker", 1.5, 9.25, {-5.25, 8}, {5.25, 8.5}});
  EXPECT_EQ(parse_plan(plan_json(plan), "plan.json").people, plan.people);
  const auto read = [] {
    parse_plan(R"({"crossing_time": 1, "vehicles": [], "people": [{"id": "a", "start": 0}]})", "p");
  };
  EXPECT_THAT(read, ::testing::ThrowsMessage<InputError>(HasSubstr("people[0]: the key end is missing")));
}

TEST(TimeToCollision, IsTheGapOverTheClosingSpeed) {
  const MovingBody car{{0, 0, 0}, 4, 2, {10, 0}};
  EXPECT_NEAR(time_to_collision(car, {{24, 0, 0}, 4, 2, {6, 0}}).value_or(0), 5.0, 1e-9);
  EXPECT_NEAR(time_to_collision(car, {{22.25, -3, north}, 0.5, 0.5, {0, 1}}).value_or(0), 2.0, 1e-9);
  EXPECT_FALSE(time_to_collision(car, {{22.25, -9, north}, 0.5, 0.5, {0, 1}}));  // it has gone by then
  EXPECT_FALSE(time_to_collision(car, {{24, 3, 0}, 4, 2, {0, 0}}));
}

DrivenPath standing(RoadUserKind kind, double size, double x) {
  return {size, size, 0, std::vector(5, State{.x = x}), kind};
}

TEST(ContactJudge, CountsVehiclesAgainstPeopleButNotPeopleAgainstEachOther) {
  ContactJudge judge({});
  judge.add(standing(RoadUserKind::automated, 2, 0));
  judge.add(standing(RoadUserKind::pedestrian, 0.5, 3));
  judge.add(standing(RoadUserKind::pedestrian, 0.5, 3.1));
  EXPECT_TRUE(judge.findings().impacts.empty());
  EXPECT_NEAR(judge.findings().least_pedestrian_gap.value_or(0), 1.75, 1e-6);
  EXPECT_FALSE(judge.findings().least_gap);
  judge.add(standing(RoadUserKind::pedestrian, 0.5, 1.2));
  EXPECT_EQ(judge.findings().impacts.size(), 1U);
}

}  // namespace
}  // namespace lanefree::people_judged
