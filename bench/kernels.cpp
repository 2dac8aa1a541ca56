// The planner's kernels and the verifier, on the published batch of 21 cars.
#include <benchmark/benchmark.h>

#include <numeric>

#include "base/parallel.hpp"
#include "lanefree/io.hpp"
#include "plan/fast/fast_planner.hpp"
#include "plan/fast/optimiser.hpp"
#include "plan/fast/settings.hpp"
#include "plan/fast/step_table.hpp"
#include "plan/fast/traffic.hpp"

namespace lanefree::fast {
namespace {

constexpr double crossing_time = 4.8;  // s

/// First guesses, so full of conflicts.
const Traffic& tangle() {
  static const Traffic traffic =
      guessed(std::make_shared<Problem>(published_scenario(), crossing_time, sketch_resolution(crossing_time)), false);
  return traffic;
}

void tabulate_step(benchmark::State& state) {
  const Agent& agent = tangle().problem().agents[0];
  with_threads(1, [&] {
    for ([[maybe_unused]] auto run : state) {
      benchmark::DoNotOptimize(StepTable(agent.dynamics, agent.step, agent.dynamics.type.max_speed));
    }
  });
}

void drive_one_vehicle(benchmark::State& state) {
  Trajectory path = tangle().path(1);
  for ([[maybe_unused]] auto run : state) path.drive(tangle().problem().agents[1]);
}

void check_one_against_twenty(benchmark::State& state) {
  const Traffic& traffic = tangle();
  for ([[maybe_unused]] auto run : state) {
    for (int other = 1; other < traffic.size(); ++other) {
      benchmark::DoNotOptimize(pair_violation(traffic.problem(), traffic.path(0), traffic.path(other)));
    }
  }
}

void check_kerbs_and_goal(benchmark::State& state) {
  for ([[maybe_unused]] auto run : state)
    benchmark::DoNotOptimize(own_violation(tangle().problem(), 1, tangle().path(1)));
}

void eight_gradients(benchmark::State& state) {
  const Agent& agent = tangle().problem().agents[1];
  Sensitivity sensitivity;
  std::vector<std::vector<float>> gradients(simd_width, std::vector<float>(2 * whole_vectors(agent.steps)));
  for ([[maybe_unused]] auto run : state) {
    sensitivity.linearise(agent, tangle().path(1));
    for (std::vector<float>& gradient : gradients) {
      sensitivity.begin(gradient.data());
      sensitivity.add(agent.steps, {.x = 1}, 1);
    }
    sensitivity.finish();
  }
}

void optimise_group_one_step(benchmark::State& state) {
  Scene scene;
  tangle().fill(scene);
  std::vector<int> vehicles(state.range(0));
  std::iota(vehicles.begin(), vehicles.end(), 4);
  std::vector<Trajectory> paths(vehicles.size());
  for ([[maybe_unused]] auto run : state) {
    for (std::size_t member = 0; member < paths.size(); ++member) paths[member] = tangle().path(vehicles[member]);
    optimise({tangle().problem(), scene, vehicles}, paths, {.most_steps = 1});
  }
}

void verify_plan(benchmark::State& state) {
  const Scenario scenario = published_scenario();
  const Plan plan = solve(scenario, {.effort = 0.1}).plan.value();
  with_threads(1, [&] {
    for ([[maybe_unused]] auto run : state) benchmark::DoNotOptimize(verify(scenario, plan));
  });
}

BENCHMARK(tabulate_step)->Unit(benchmark::kMicrosecond);
BENCHMARK(drive_one_vehicle)->Unit(benchmark::kMicrosecond);
BENCHMARK(check_one_against_twenty)->Unit(benchmark::kMicrosecond);
BENCHMARK(check_kerbs_and_goal)->Unit(benchmark::kMicrosecond);
BENCHMARK(eight_gradients)->Unit(benchmark::kMicrosecond);
BENCHMARK(optimise_group_one_step)->Arg(1)->Arg(4)->Unit(benchmark::kMicrosecond);
BENCHMARK(verify_plan)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace lanefree::fast
