#include "plan/fast/repair.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"

namespace lanefree::fast {
namespace {

Move::Order bold_order(int vehicle, int opponent, Random& random) {
  const double draw = random.uniform();
  const Move::Kind kind = draw < 0.5 ? Move::Kind::reroute : draw < 0.85 ? Move::Kind::swap : Move::Kind::rebuild;
  constexpr std::array links = {0, 0, 1, 2};
  return {
      kind, vehicle, opponent, random.next(), 2 + static_cast<int>(random.index(3)), links[random.index(links.size())]};
}

Move::Order easing_order(int vehicle, int opponent, int most_vehicles, Random& random) {
  return {Move::Kind::ease, vehicle, opponent, random.next(), 2 + static_cast<int>(random.index(most_vehicles - 1))};
}

}  // namespace

Repairer::Repairer(std::uint64_t seed, std::function<bool()> must_stop)
    : random_(seed), must_stop_(std::move(must_stop)) {}

/// Orders `count` moves that share no vehicle as far as that is possible. Bold ones go mostly to the costliest
/// conflicts, and easing goes to almost any.
void Repairer::give_orders(const Traffic& traffic, const Conflicts& conflicts, int count, bool bold) {
  constexpr float bold_power = 0.7F;  // of the cost, in a conflict's chance of being picked
  constexpr float easing_power = 0.25F;
  std::vector<std::pair<float, std::size_t>> ranked(conflicts.size());
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    const auto [first, second] = conflicts[i];
    const float cost = weights_(first, second) * traffic.violation(first, second).cost;
    const float urgency = std::isfinite(cost) ? std::pow(cost, bold ? bold_power : easing_power) : 0.0F;
    ranked[i] = {-urgency * static_cast<float>(random_.uniform()), i};
  }
  std::sort(ranked.begin(), ranked.end());
  // Small groups get round many conflicts sooner, and large ones finish off the last few.
  const int most_eased = static_cast<int>(conflicts.size()) > traffic.size() ? 3 : 6;
  std::vector<int> uses(traffic.size(), 0);
  for (int pass = 0; count > 0 && (bold || pass < 2); ++pass) {
    for (const auto& [rank, index] : ranked) {
      auto [first, second] = conflicts[index];
      if (count == 0 || uses[first] > pass || uses[second] > pass) continue;
      uses[first] = uses[second] = pass + 1;
      if (random_.uniform() < 0.5) std::swap(first, second);
      orders_.push_back(bold ? bold_order(first, second, random_) : easing_order(first, second, most_eased, random_));
      --count;
    }
  }
}

void Repairer::take_moves(Traffic& traffic) {
  std::vector<const Move*> best_first;
  for (const Move& move : std::span(moves_).first(orders_.size())) {
    work_ += move.work();
    for (const Move::Find& find : move.finds()) caches_[find.vehicle].add(find.entry);
    if (move.gain() > 0) best_first.push_back(&move);
  }
  std::stable_sort(best_first.begin(), best_first.end(),
                   [](const Move* a, const Move* b) { return a->gain() > b->gain(); });
  const Scene weighted = {.weights = &weights_};
  for (const Move* move : best_first) {
    if (move == best_first.front() || traffic.gain(move->vehicles(), weighted, move->paths()) > 0) {
      traffic.replace(move->vehicles(), move->paths());
    }
  }
}

void Repairer::reweigh(const Traffic& traffic, float cost) {
  constexpr float jam_cost = 2.0F;  // m²; above it most conflicts have not been tried yet, and weights are mere noise
  constexpr float survivor_growth = 1.15F;
  constexpr float decay = 0.94F;
  constexpr float heaviest = 40.0F;
  constexpr float growth_per_round = 0.35F;  // a conflict that lasts doubles its weight in under three rounds
  constexpr float jam_power = 1.5F;
  const float growth = 1 + growth_per_round * (cost > jam_cost ? std::pow(jam_cost / cost, jam_power) : 1.0F);
  for (const Move::Order& order : orders_) {
    if (order.kind == Move::Kind::ease || traffic.violation(order.vehicle, order.opponent).holds) continue;
    weights_.set(order.vehicle, order.opponent, survivor_growth * weights_(order.vehicle, order.opponent));
  }
  for (int first = 0; first < traffic.size(); ++first) {
    for (int second = first; second < traffic.size(); ++second) {
      const float factor = traffic.violation(first, second).holds ? decay : growth;
      weights_.set(first, second, std::clamp(factor * weights_(first, second), 1.0F, heaviest));
    }
  }
}

bool Repairer::search(Traffic& traffic, std::int64_t patience, int gentle_rounds, Traffic* best) {
  caches_.resize(traffic.size());
  for (int vehicle = 0; vehicle < traffic.size(); ++vehicle) {
    caches_[vehicle].keep_suited(traffic.problem().agents[vehicle]);
  }
  constexpr float real_progress = 0.8F;
  float lowest = traffic.total().cost;
  float to_beat = real_progress * lowest;
  std::int64_t last_progress = work_;
  for (int round = 0;; ++round) {
    const Conflicts conflicts = traffic.conflicts();
    if (conflicts.empty()) return true;
    if (work_ - last_progress > patience || must_stop_()) return false;

    const bool bold = round >= gentle_rounds;
    orders_.clear();
    if (bold) give_orders(traffic, conflicts, std::clamp(traffic.size() / 8, 5, 24), true);
    give_orders(traffic, conflicts, std::clamp(static_cast<int>(conflicts.size()) / 6, bold ? 3 : 6, 64), false);
    // The longest go first, so that the short ones fill the threads' gaps.
    std::ranges::stable_sort(orders_, std::greater(), &Move::Order::expected_work);
    if (moves_.size() < orders_.size()) moves_.resize(orders_.size());
    parallel_for(orders_.size(), [&](std::size_t i) { moves_[i].run(orders_[i], traffic, weights_, caches_); });
    take_moves(traffic);

    const float cost = traffic.total().cost;
    reweigh(traffic, cost);
    if (best != nullptr && cost < lowest) {
      lowest = cost;
      *best = traffic;
    }
    if (cost < to_beat) {
      to_beat = real_progress * cost;
      last_progress = work_;
    }
  }
}

bool Repairer::repair(Traffic& traffic, std::int64_t patience) {
  weights_ = PairTable<float>(traffic.size(), 1.0F);
  Traffic best = traffic;
  if (search(traffic, patience, 2, &best)) return true;
  traffic = std::move(best);
  return false;
}

bool Repairer::persist(Traffic& traffic, std::int64_t patience) { return search(traffic, patience, 0, nullptr); }

}  // namespace lanefree::fast
