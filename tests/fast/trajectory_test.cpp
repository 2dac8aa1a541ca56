#include <gtest/gtest.h>

#include "fast/scenes.hpp"
#include "geometry/vector.hpp"
#include "lanefree/verify.hpp"
#include "plan/fast/sensitivity.hpp"
#include "plan/fast/steering.hpp"

namespace lanefree::fast::testing {
namespace {

TEST(Trajectory, IsWhatTheExactModelDrivesAndKeepsItsLimitsWhateverTheControls) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    Scenario scenario = {.sideslip_in_course = trial % 2 == 0, .vehicles = {straight_on(trial % 10 * 1.5)}};
    scenario.types["car"].max_speed = 14;
    const Problem problem = problem_of(scenario, 6);
    const Trajectory path = wander(problem.agents[0], 2.0, random);
    Track track = steer_along(problem.agents[0], path, problem.duration);
    for (int node = 0; node <= path.steps(); ++node) {
      ASSERT_LT(norm(position(pose_of(track.states[node])) - path.position(node)), 0.004) << trial << ", " << node;
    }
    track.id = scenario.vehicles[0].id;
    for (const Fault& fault : verify(scenario, {problem.duration, {track}}).faults) {
      EXPECT_TRUE(fault.kind == Fault::Kind::goal || fault.kind == Fault::Kind::road_gap) << fault.message;
    }
  }
}

TEST(Sensitivity, MatchesFiniteDifferences) {
  Random random(2);
  const Problem problem = problem_of({.vehicles = {straight_on(9)}}, 5);
  const Agent& agent = problem.agents[0];
  const Trajectory path = wander(agent, 0.5, random);
  const int node = agent.steps - 5;
  const NodeSlope slope = {.x = 0.6F, .y = -0.8F, .heading = 3, .sideslip = 10};
  const auto value_with = [&](Column control, int step, float change) {
    Trajectory changed = path;
    changed[control][step] += change;
    changed.drive(agent);
    return slope.x * changed[Column::x][node] + slope.y * changed[Column::y][node] +
           slope.heading * changed[Column::heading][node] + slope.sideslip * changed[Column::sideslip][node];
  };

  std::vector<float> gradient(2 * agent.steps);
  Sensitivity sensitivity;
  sensitivity.linearise(agent, path);
  sensitivity.begin(gradient.data());
  sensitivity.add(node, slope, 1);
  sensitivity.finish();
  for (int index = 0; index < 2 * agent.steps; ++index) {
    const Column control = index < agent.steps ? Column::acceleration : Column::turn;
    const int step = index % agent.steps;
    const float expected = (value_with(control, step, 0.05F) - value_with(control, step, -0.05F)) / 0.1F;
    EXPECT_NEAR(gradient[index], expected, 0.002 + 0.01 * std::abs(expected)) << index;
  }
}

}  // namespace
}  // namespace lanefree::fast::testing
