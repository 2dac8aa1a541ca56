#include <gtest/gtest.h>

#include "fast/scenes.hpp"
#include "geometry/polygon.hpp"
#include "model/road.hpp"
#include "plan/fast/contact_slopes.hpp"
#include "plan/fast/steering.hpp"

namespace lanefree::fast::testing {
namespace {

constexpr int samples_per_step = 8;

/// The exact model's body at several instants in each step.
std::vector<std::array<Point, 4>> outlines(const Agent& agent, const Trajectory& path, double duration) {
  std::vector<double> times(agent.steps * samples_per_step);
  for (std::size_t i = 0; i < times.size(); ++i)
    times[i] = duration * static_cast<double>(i) / static_cast<double>(times.size());
  std::vector<std::array<Point, 4>> bodies;
  for (const State& state : drive(agent.dynamics, agent.start, steer_along(agent, path, duration), times)) {
    bodies.push_back(rectangle(pose_of(state), agent.dynamics.type.length, agent.dynamics.type.width));
  }
  return bodies;
}

/// Checks that no step's true gap is under the one claimed, and returns how many steps came near.
template <typename GapAt>
int expect_safe_claims(const ContactList& near, int steps, float clearance, GapAt gap_at) {
  std::vector<double> claimed(steps, clearance);
  for (const Contact& contact : near.contacts) claimed[contact.step] = clearance - contact.shortfall;
  for (int sample = 0; sample < steps * samples_per_step; ++sample) {
    EXPECT_GE(gap_at(sample), claimed[sample / samples_per_step] - 0.003) << sample;
  }
  return static_cast<int>(near.contacts.size());
}

TEST(Contacts, NeverClaimAWiderGapThanThereIs) {
  Random random(3);
  const Scenario scenario = {.obstacles = {{{-1, -8}, {3, -6}, {0, -3}}},
                             .vehicles = {straight_on(11), turning_left(11)}};
  const Problem problem(scenario, 4, sketch_resolution(4));
  const std::vector<Polygon> blocks = kerbs(scenario);
  const int steps = problem.resolution.steps;
  constexpr float clearance = 1.0F;
  int pair_contacts = 0;
  int kerb_contacts = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const std::array paths = {wander(problem.agents[0], 0.6, random), wander(problem.agents[1], 0.6, random)};
    const auto first = outlines(problem.agents[0], paths[0], problem.duration);
    const auto second = outlines(problem.agents[1], paths[1], problem.duration);
    ContactList near;
    overlap(paths[0], paths[1], clearance, &near);
    pair_contacts +=
        expect_safe_claims(near, steps, clearance, [&](int i) { return signed_distance(first[i], second[i]); });
    for (std::size_t kerb = 0; kerb < blocks.size(); ++kerb) {
      near.contacts.clear();
      overlap(paths[0], problem.kerbs[kerb], clearance, &near);
      kerb_contacts +=
          expect_safe_claims(near, steps, clearance, [&](int i) { return signed_distance(first[i], blocks[kerb]); });
    }
  }
  EXPECT_GT(pair_contacts, 100);
  EXPECT_GT(kerb_contacts, 100);
}

TEST(Contacts, SeeCarsThatPassThroughEachOtherWithinOneStep) {
  const Vehicle oncoming = {.id = "oncoming", .start = {2.5, 50, -north}, .speed = 25, .goal = {2.5, -50, -north}};
  const Problem problem({.vehicles = {straight_on(25), oncoming}}, 8, {.steps = 8});  // they meet at 1.5 s
  std::array paths = {Trajectory(problem.agents[0]), Trajectory(problem.agents[1])};
  for (const int i : {0, 1}) paths[i].drive(problem.agents[i]);
  EXPECT_NEAR(overlap(paths[0], paths[1], 0.1F).worst, 1.8 + 0.1, 1e-3);
}

TEST(Contacts, UnderATimeGapAreTheClosestOfAnyTwoInstantsThatFarApart) {
  Random random(5);
  Scenario scenario = {.vehicles = {straight_on(11), turning_left(11)}};
  scenario.safety.time_gap = 0.25;  // 2.5 steps
  Problem problem(scenario, 4, {.steps = 40});
  problem.agents[1].steps = 29;  // horizons differ in a flow
  constexpr int lag = 20;        // samples
  constexpr float clearance = 2.0F;
  int near = 0;
  for (int trial = 0; trial < 25; ++trial) {
    const std::array paths = {wander(problem.agents[0], 0.6, random), wander(problem.agents[1], 0.6, random)};
    const auto first = outlines(problem.agents[0], paths[0], 4);
    const auto second = outlines(problem.agents[1], paths[1], 2.9);
    double least = clearance;
    for (int j = 0; j < static_cast<int>(second.size()); ++j) {
      for (int i = std::max(j - lag, 0); i <= j + lag; ++i)
        least = std::min(least, signed_distance(first[i], second[j]));
    }
    const double claimed = clearance - overlap(paths[0], paths[1], clearance).worst;
    EXPECT_NEAR(overlap(paths[1], paths[0], clearance).worst, clearance - claimed, 1e-4);
    EXPECT_LE(claimed, least + 0.003);
    if (least < 0 || least >= clearance) continue;
    EXPECT_GT(claimed, 0.7 * least - 0.15);  // corner to corner, a body's own axis sees cos 45° of the gap
    ++near;
  }
  EXPECT_GT(near, 1);
}

TEST(Contacts, SlopesMatchFiniteDifferences) {
  Random random(4);
  const Problem problem = problem_of({.vehicles = {straight_on(11), turning_left(11)}}, 4);
  int checked = 0;
  int agreed = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Trajectory path = wander(problem.agents[0], 0.6, random);
    const Trajectory other = wander(problem.agents[1], 0.6, random);
    Agent moved = problem.agents[0];
    moved.start.x += 0.002;
    moved.start.heading += 0.0002;
    Trajectory shifted = path;
    shifted.drive(moved);
    ContactList before;
    ContactList after = {.reach = 1};
    overlap(path, other, 0.5F, &before);
    overlap(shifted, other, 0.5F, &after);
    for (const Contact& contact : before.contacts) {
      const GapSlopes slopes = gap_slopes(contact, path, other);
      double predicted = 0;
      for (const int end : {0, 1}) {
        const Point shift = shifted.position(contact.step + end) - path.position(contact.step + end);
        predicted += slopes.first[end].x * shift.x + slopes.first[end].y * shift.y + slopes.first[end].heading * 0.0002;
      }
      const double widened =
          contact.shortfall - std::ranges::find(after.contacts, contact.step, &Contact::step)->shortfall;
      ++checked;
      agreed += std::abs(widened - predicted) < 1e-4 ? 1 : 0;
    }
  }
  EXPECT_GT(checked, 200);
  EXPECT_GT(agreed, 0.9 * checked);  // the rest lie on a kink, where the nearest corner or the axis changes
}

}  // namespace
}  // namespace lanefree::fast::testing
