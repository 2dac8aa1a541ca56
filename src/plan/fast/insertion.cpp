#include "plan/fast/insertion.hpp"

#include <algorithm>
#include <numeric>

#include "base/parallel.hpp"
#include "geometry/vector.hpp"
#include "plan/fast/guesses.hpp"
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

class Inserter {
 public:
  Inserter(const Problem& problem, std::uint64_t seed) : problem_(problem), random_(seed), paths_(problem.size()) {
    scene_.paths.resize(problem.size());
  }

  void insert(int vehicle, const Trajectory& guess);
  std::vector<Trajectory> take_paths() { return std::move(paths_); }

 private:
  struct Candidate {
    Trajectory path;
    float score = 0.0F;
  };

  void rate(int vehicle, Candidate& candidate) const;

  const Problem& problem_;
  Random random_;
  std::vector<Trajectory> paths_;
  Scene scene_;
  std::vector<Candidate> candidates_{24};
  double front_ = 0.0;  // s, a running mean of the latest passages
};

void Inserter::rate(int vehicle, Candidate& candidate) const {
  constexpr float haste = 4.0F;  // m of overlap that a second is worth
  candidate.score = haste * candidate.path.step() * static_cast<float>(passage_node(candidate.path)) +
                    std::sqrt(own_violation(problem_, vehicle, candidate.path).cost);
  for (const Trajectory* other : scene_.paths) {
    if (other != nullptr) candidate.score += std::sqrt(pair_violation(problem_, candidate.path, *other).cost);
  }
}

void Inserter::insert(int vehicle, const Trajectory& guess) {
  constexpr double lead = 0.8;    // s by which it may pass before the front
  constexpr double window = 1.8;  // s of passages that it tries
  constexpr double swerve = 2.0;  // m to either side
  const Agent& agent = problem_.agents[vehicle];
  const int usual = passage_node(guess);
  const Point place = guess.position(usual);
  const Point across = left_of({guess[Column::forward_x][usual], guess[Column::forward_y][usual]});
  const double dash = dash_time(agent.dynamics.type, agent.start.speed, norm(place - guess.position(0)));
  const double earliest = std::max(dash, front_ - lead);
  const std::uint64_t first_seed = random_.next();
  parallel_for(candidates_.size(), [&](std::size_t i) {
    Random random(first_seed + i);
    const double share = (static_cast<double>(i) + random.uniform()) / static_cast<double>(candidates_.size());
    const auto node = static_cast<int>(std::lround((earliest + share * window) / agent.step));
    candidates_[i].path = guess;
    divert(problem_, vehicle, std::clamp(node, 1, agent.steps - 1), place + random.uniform(-swerve, swerve) * across,
           candidates_[i].path);
    rate(vehicle, candidates_[i]);
  });
  std::ranges::stable_sort(candidates_, {}, &Candidate::score);
  const std::span<Candidate> finalists = std::span(candidates_).first(8);
  parallel_for(finalists.size(), [&](std::size_t i) {
    optimise({problem_, scene_, {&vehicle, 1}}, {&finalists[i].path, 1}, {.most_steps = 10, .least_gain = 0.08F});
    rate(vehicle, finalists[i]);
  });
  paths_[vehicle] = std::ranges::min_element(finalists, {}, &Candidate::score)->path;
  scene_.paths[vehicle] = &paths_[vehicle];
  front_ += 0.3 * (static_cast<double>(agent.step) * passage_node(paths_[vehicle]) - front_);
}

}  // namespace

Traffic insert_in_turn(const Traffic& guesses, std::uint64_t seed) {
  std::vector<int> order(guesses.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int vehicle) { return passage_node(guesses.path(vehicle)); });
  Inserter inserter(guesses.problem(), seed);
  for (const int vehicle : order) inserter.insert(vehicle, guesses.path(vehicle));
  return {guesses.shared_problem(), inserter.take_paths(), false};
}

}  // namespace lanefree::fast
