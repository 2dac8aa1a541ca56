#include "plan/fast/insertion.hpp"

#include <algorithm>
#include <numeric>

#include "base/parallel.hpp"
#include "geometry/vector.hpp"
#include "plan/fast/guesses.hpp"
#include "plan/fast/knob.hpp"
#include "plan/fast/optimiser.hpp"

namespace lanefree::fast {
namespace {

/// The node nearest to the junction's centre.
int passage_node(const Trajectory& path) {
  int nearest = 0;
  for (int node = 1; node <= path.steps(); ++node) {
    if (norm(path.position(node)) < norm(path.position(nearest))) nearest = node;
  }
  return nearest;
}

struct Candidate {
  Trajectory path;
  float score = 0.0F;
};

}  // namespace

Traffic insert_in_turn(const Traffic& guesses, std::uint64_t seed) {
  const Problem& problem = guesses.problem();
  Random random(seed);
  std::vector<int> order(problem.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int vehicle) { return passage_node(guesses.path(vehicle)); });
  std::vector<Trajectory> paths(problem.size());
  Scene scene = {.paths = std::vector<const Trajectory*>(problem.size())};
  std::vector<Candidate> candidates(KNOB(cands, 24));
  double front = 0;
  for (const int vehicle : order) {
    const Agent& agent = problem.agents[vehicle];
    const Trajectory& guess = guesses.path(vehicle);
    const int usual = passage_node(guess);
    const double distance = norm(guess.position(usual) - guess.position(0));
    const double earliest =
        std::max(dash_time(agent.dynamics.type, agent.start.speed, distance), front - KNOB(back, 0.8));
    const Point across = left_of({guess[Column::forward_x][usual], guess[Column::forward_y][usual]});
    const std::uint64_t first_seed = random.next();
    const auto rate = [&](Candidate& candidate) {
      Misfit fit = own_misfit(problem, vehicle, candidate.path);
      float score = std::sqrt(fit.cost);
      for (const Trajectory* other : scene.paths) {
        if (other != nullptr) score += std::sqrt(pair_misfit(problem, candidate.path, *other).cost);
      }
      candidate.score = score + KNOB(haste, 4) * agent.step * static_cast<float>(passage_node(candidate.path));
    };
    parallel_for(candidates.size(), [&](std::size_t i) {
      Random own(first_seed + i);
      const double time = earliest + KNOB(window, 1.8) * (static_cast<double>(i) + own.uniform()) / candidates.size();
      const int node = std::clamp(static_cast<int>(std::lround(time / agent.step)), 1, agent.steps - 1);
      candidates[i].path = guess;
      divert(problem, vehicle, node, guess.position(usual) + own.uniform(-1, 1) * KNOB(lat, 2.0) * across,
             candidates[i].path);
      rate(candidates[i]);
    });
    std::ranges::stable_sort(candidates, {}, &Candidate::score);
    const std::span<Candidate> finalists = std::span(candidates).first(KNOB(finals, 8));
    parallel_for(finalists.size(), [&](std::size_t i) {
      optimise({problem, scene, {&vehicle, 1}}, {&finalists[i].path, 1}, {.most_steps = 10, .least_gain = 0.08F});
      rate(finalists[i]);
    });
    paths[vehicle] = std::ranges::min_element(finalists, {}, &Candidate::score)->path;
    scene.paths[vehicle] = &paths[vehicle];
    front += 0.3 * (agent.step * passage_node(paths[vehicle]) - front);
  }
  return {guesses.shared_problem(), std::move(paths), false};
}

}  // namespace lanefree::fast
