#include "plan/fast/repair.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "base/parallel.hpp"
#include "plan/fast/knob.hpp"

namespace lanefree::fast {

struct Stats {
  double n[4]{}, w[4]{}, acc[4]{}, g[4]{}, big[4]{};
  ~Stats() {
    if (KNOB(stats, 0))
      for (int k = 0; k < 4; k++)
        printf("kind %d n %.0f work/n %.1f acc %.2f gain/kwork %.3f big/kwork %.2f\n", k, n[k], w[k] / n[k],
               acc[k] / n[k], 1000 * g[k] / w[k], 1000 * big[k] / w[k]);
  }
} stats;
Repairer::Repairer(std::uint64_t seed, std::function<bool()> must_stop)
    : random_(seed), must_stop_(std::move(must_stop)) {}

/// Orders `count` moves on the conflicts that come first by weighted cost to the power `bias`, with some noise.
/// They share no vehicle as far as that is possible.
void Repairer::give_orders(const Traffic& traffic, const Conflicts& conflicts, int count, float bias, bool bold) {
  std::vector<std::pair<float, std::size_t>> ranked(conflicts.size());
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    const auto [first, second] = conflicts[i];
    const float cost = weights_(first, second) * traffic.misfit(first, second).cost;
    ranked[i] = {-std::pow(cost, bias) * static_cast<float>(random_.uniform()), i};
  }
  std::sort(ranked.begin(), ranked.end());
  // Small groups get round many conflicts sooner, and large ones finish off the last few.
  const int most_eased = static_cast<int>(conflicts.size()) > traffic.size() ? 3 : KNOB(gsize, 6);
  std::vector<int> uses(traffic.size(), 0);
  for (int pass = 0; count > 0; ++pass) {
    for (const auto& [rank, index] : ranked) {
      auto [first, second] = conflicts[index];
      if (count == 0 || uses[first] > pass || uses[second] > pass) continue;
      uses[first] = uses[second] = pass + 1;
      if (random_.uniform() < 0.5) std::swap(first, second);
      const double draw = random_.uniform();
      const Move::Kind kind = !bold                                             ? Move::Kind::ease
                              : draw < KNOB(pswap, 0.35)                        ? Move::Kind::swap
                              : draw < KNOB(pswap, 0.35) + KNOB(prebuild, 0.15) ? Move::Kind::rebuild
                                                                                : Move::Kind::reroute;
      orders_.push_back({kind, first, second, random_.next(), most_eased});
      --count;
    }
    if (!bold && pass > 0) return;
  }
}

void Repairer::take_moves(Traffic& traffic) {
  std::vector<const Move*> best_first;
  for (const Move& move : std::span(moves_).first(orders_.size())) {
    work_ += move.work();
    if (KNOB(stats, 0)) {
      int k = (int)orders_[&move - moves_.data()].kind;
      stats.n[k]++;
      stats.w[k] += move.work();
      if (move.gain() > 0) {
        stats.acc[k]++;
        Scene none;
        float g =
            traffic.involving(move.vehicles(), none).cost - traffic.involving(move.vehicles(), none, move.paths()).cost;
        stats.g[k] += std::max(g, 0.F) / traffic.total().cost;
        stats.big[k] += move.gain() > 0.5 * traffic.involving(move.vehicles(), Scene{.weights = &weights_}).cost;
      }
    }
    for (const Move::Find& find : move.finds()) repertoires_[find.vehicle].add(find.entry);
    if (move.gain() > 0) best_first.push_back(&move);
  }
  std::stable_sort(best_first.begin(), best_first.end(),
                   [](const Move* a, const Move* b) { return a->gain() > b->gain(); });
  const Scene weighted = {.weights = &weights_};
  for (const Move* move : best_first) {
    if (move == best_first.front() || traffic.involving(move->vehicles(), weighted, move->paths()).cost <
                                          traffic.involving(move->vehicles(), weighted).cost) {
      traffic.replace(move->vehicles(), move->paths());
    }
  }
}

void Repairer::reweigh(const Traffic& traffic) {
  // In a jam most conflicts have not even been tried yet, and weights would only add noise.
  const float pace = std::min(1.0F, KNOB(jam, 2.0F) / std::max(traffic.total().cost, 1e-3F));
  const float growth = 1 + KNOB(gr, 0.35F) * std::pow(pace, KNOB(jamp, 1.5F));
  const float decay = KNOB(decay, 0.97F);
  for (const Move::Order& order : orders_) {
    if (order.kind == Move::Kind::ease || traffic.misfit(order.vehicle, order.opponent).holds) continue;
    weights_.set(order.vehicle, order.opponent, KNOB(tried, 1.15F) * weights_(order.vehicle, order.opponent));
  }
  for (int first = 0; first < traffic.size(); ++first) {
    for (int second = first; second < traffic.size(); ++second) {
      const float factor = traffic.misfit(first, second).holds ? decay : growth;
      weights_.set(first, second, std::clamp(factor * weights_(first, second), 1.0F, KNOB(wmax, 100.0F)));
    }
  }
}

bool Repairer::repair(Traffic& traffic, std::int64_t patience, bool resume) {
  if (!resume) weights_ = PairTable<float>(traffic.size(), 1.0F);
  repertoires_.resize(traffic.size());
  for (int vehicle = 0; vehicle < traffic.size(); ++vehicle) {
    repertoires_[vehicle].keep_suited(traffic.problem().agents[vehicle]);
  }
  Traffic best = traffic;
  float lowest = traffic.total().cost;
  float to_beat = lowest;
  std::int64_t last_progress = work_;
  for (int round = 0; !must_stop_(); ++round) {
    const auto conflicts = traffic.conflicts();
    if (conflicts.empty()) return true;
    if (work_ - last_progress > patience) break;
    orders_.clear();
    const bool settled = resume || round >= KNOB(settle, 2);
    const int bold = std::clamp<int>(traffic.size() / KNOB(bdiv, 8), KNOB(bmin, 4), 24);
    if (settled) give_orders(traffic, conflicts, bold, KNOB(bias, 0.7F), true);
    give_orders(traffic, conflicts, std::clamp<int>(conflicts.size() / KNOB(ediv, 6), settled ? KNOB(emin, 2) : 6, 64),
                KNOB(ebias, 0.25F), false);
    if (moves_.size() < orders_.size()) moves_.resize(orders_.size());
    parallel_for(orders_.size(), [&](std::size_t i) { moves_[i].run(orders_[i], traffic, weights_, repertoires_); });
    take_moves(traffic);
    reweigh(traffic);

    const float cost = traffic.total().cost;
    if (KNOB(log, 0) > 1.9)
      printf("   round %d conflicts %zu cost %.4f work %ld\n", round, conflicts.size(), cost, work_);
    if (cost < lowest) {
      lowest = cost;
      best = traffic;
    }
    if (cost < KNOB(prog, 0.8F) * to_beat) {
      to_beat = cost;
      last_progress = work_;
    }
  }
  if (!resume || KNOB(revert, 0)) traffic = std::move(best);
  return false;
}

}  // namespace lanefree::fast
