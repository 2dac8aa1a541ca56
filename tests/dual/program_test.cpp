#include <gtest/gtest.h>

#include <algorithm>

#include "base/random.hpp"
#include "dual/scenes.hpp"
#include "geometry/polygon.hpp"
#include "plan/dual/draft.hpp"
#include "plan/dual/shooting.hpp"
#include "plan/dual/transcription.hpp"

namespace lanefree::dual {
namespace {

using Vector = std::vector<double>;

/// factor·objective + multipliers·constraints, from the program's values and from its derivatives.
struct Lagrangian {
  const Program& program;
  double factor;
  Vector multipliers;

  double value(const Vector& x) const {
    Vector rows(program.rows().size());
    program.constraints(x.data(), rows.data());
    double sum = factor * program.objective(x.data());
    for (std::size_t i = 0; i < rows.size(); ++i) sum += multipliers[i] * rows[i];
    return sum;
  }

  Vector gradient(const Vector& x) const {
    Vector sum(x.size());
    program.gradient(x.data(), sum.data());
    for (double& slope : sum) slope *= factor;
    const std::vector<Entry> entries = program.jacobian_entries();
    Vector values(entries.size());
    program.jacobian(x.data(), values.data());
    for (std::size_t k = 0; k < entries.size(); ++k) sum[entries[k].column] += multipliers[entries[k].row] * values[k];
    return sum;
  }

  std::vector<Vector> hessian(const Vector& x) const {
    const std::vector<Entry> entries = program.hessian_entries();
    Vector values(entries.size());
    program.hessian(x.data(), factor, multipliers.data(), values.data());
    std::vector<Vector> matrix(x.size(), Vector(x.size()));
    for (std::size_t k = 0; k < entries.size(); ++k) {
      const auto [row, column] = entries[k];
      EXPECT_GE(row, column);
      matrix[row][column] += values[k];
      if (row != column) matrix[column][row] += values[k];
    }
    return matrix;
  }
};

void expect_exact_derivatives(const Program& program) {
  Random random(7);
  Vector x;
  for (const Variable& variable : program.variables()) x.push_back(variable.start + random.uniform(0.0, 0.1));
  Lagrangian lagrangian{program, 0.7, Vector(program.rows().size())};
  for (double& multiplier : lagrangian.multipliers) multiplier = random.uniform(-1.0, 1.0);
  const Vector gradient = lagrangian.gradient(x);
  const std::vector<Vector> hessian = lagrangian.hessian(x);

  constexpr double step = 1e-6;
  const auto tolerance = [](double exact) { return 1e-5 * (1 + std::abs(exact)); };
  for (std::size_t i = 0; i < x.size(); ++i) {
    Vector above = x;
    Vector below = x;
    above[i] += step;
    below[i] -= step;
    ASSERT_NEAR(gradient[i], (lagrangian.value(above) - lagrangian.value(below)) / (2 * step), tolerance(gradient[i]));
    const Vector high = lagrangian.gradient(above);
    const Vector low = lagrangian.gradient(below);
    for (std::size_t j = 0; j < x.size(); ++j) {
      ASSERT_NEAR(hessian[i][j], (high[j] - low[j]) / (2 * step), tolerance(hessian[i][j])) << i << ", " << j;
    }
  }
}

TEST(Program, DerivativesMatchFiniteDifferences) {
  // One vehicle starts under the speed at which the model changes form.
  Scenario scenario = testing::scenario_of({testing::turning_right(0.0), testing::westbound()});
  scenario.obstacles = {{{-4.0, -4.0}, {-2.0, -4.0}, {-3.0, -2.0}}};
  const Scene scene(scenario);
  const Plan draft = plain_draft(scene, 2);
  Grid grid = published_grid(scene, draft, 2);
  expect_exact_derivatives(Transcription(scene, draft, grid, {}).program());

  scenario.sideslip_in_course = false;
  const Scene along_heading(scenario);
  grid.separations = {{0, 1, {0.25, 0.5}, {0.6, 0.8}}, {1, 2, {0.0, 0.3}, {1.0, 0.0}}};
  expect_exact_derivatives(Transcription(along_heading, draft, grid, {.refining = true}).program());
}

TEST(Program, PublishedGridHasEveryPairAndKerbAtEveryInnerNode) {
  const Scenario scenario = testing::scenario_of({testing::northbound(), testing::westbound()});
  const Scene scene(scenario);
  EXPECT_EQ(published_grid(scene, plain_draft(scene, 15), 15).separations.size(), (1 + 2 * 4) * 14);
}

TEST(Shot, FollowsTheModelFromStandstillToTopSpeed) {
  for (const double speed : {0.0, 0.5, 2.0, 10.0, 24.0}) {
    const Dynamics dynamics;
    const Control control{2.0, std::min(0.6, 1.2 / (speed + 1))};
    const State from{.speed = speed, .heading = 0.3};
    const State to = dynamics.advance(from, control, 0.8);
    const auto [yaw_rate, sideslip, heading, x, y] =
        Shot{&dynamics, 0.2, 10}(std::array{0.0, 0.0, from.heading, from.speed, to.speed, control.steering, 4.0});
    EXPECT_NEAR(yaw_rate, to.yaw_rate, 1e-4) << speed;
    EXPECT_NEAR(sideslip, to.sideslip, 1e-4) << speed;
    EXPECT_NEAR(heading, to.heading, 1e-4) << speed;
    EXPECT_NEAR(std::hypot(x - to.x, y - to.y), 0.0, 5e-4) << speed;
  }
}

TEST(Bodies, WarmDualsProveTheTrueDistance) {
  Scenario scenario = testing::scenario_of({testing::northbound(), testing::westbound()});
  scenario.obstacles = {{{-1.0, -1.0}, {-1.0, 0.0}, {-1.0, 1.0}, {2.0, 0.5}}};  // clockwise, with a flat corner
  const Scene scene(scenario);
  Random random(3);
  const auto any_pose = [&] { return Pose{random.uniform(-9, 9), random.uniform(-9, 9), random.uniform(-4, 4)}; };
  const auto reach = [](const Body& body, const Pose& pose, Point axis) {
    const Vector lambda = body.multipliers(turned(axis, -pose.heading));
    double sum = dot(axis, position(pose));
    for (std::size_t i = 0; i < lambda.size(); ++i) sum += lambda[i] * body.faces[i].offset;
    return sum;
  };
  for (int trial = 0; trial < 600; ++trial) {
    const int other = 1 + trial % 6;
    const Body& car = scene.bodies[0];
    const Body& body = scene.bodies[other];
    const Pose pose = any_pose();
    const Pose other_pose = scene.moves(other) ? any_pose() : body.rest;
    std::vector<Point> differences;
    add_differences(car.at(pose), body.at(other_pose), differences);
    const Parting parting = best_parting(differences);
    ASSERT_NEAR(parting.gap, signed_distance(car.at(pose), body.at(other_pose)), 1e-8) << trial;
    ASSERT_NEAR(parting.gap, -reach(car, pose, -1.0 * parting.axis) - reach(body, other_pose, parting.axis), 1e-8);
  }
}

}  // namespace
}  // namespace lanefree::dual
