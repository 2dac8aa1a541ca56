#include "plan/fast/repair.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "base/parallel.hpp"
#include "plan/fast/knob.hpp"

namespace lanefree::fast {

struct Stats { double n[4]{},w[4]{},acc[4]{},g[4]{},big[4]{}; ~Stats(){ if(KNOB(stats,0)) for(int k=0;k<4;k++) printf("kind %d n %.0f work/n %.1f acc %.2f gain/kwork %.3f big/kwork %.2f\n",k,n[k],w[k]/n[k],acc[k]/n[k],1000*g[k]/w[k],1000*big[k]/w[k]);} } stats;
Repairer::Repairer(std::uint64_t seed, std::function<bool()> must_stop)
    : random_(seed), must_stop_(std::move(must_stop)) {}

/// Spreads the moves over conflicts that share no vehicle, as far as there are any, and then goes round again.
void Repairer::give_orders(const Traffic& traffic, const std::vector<std::pair<int, int>>& conflicts, bool settled) {
  std::vector<std::pair<float, std::pair<int, int>>> ranked;
  ranked.reserve(conflicts.size());
  for (const auto& [first, second] : conflicts) {
    const float cost = weights_(first, second) * traffic.misfit(first, second).cost;
    ranked.push_back({-std::sqrt(std::sqrt(cost)) * static_cast<float>(random_.uniform()), {first, second}});
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<int> uses(traffic.size(), 0);
  const std::size_t count = std::clamp<int>(traffic.size() / 4, KNOB(moves, 8), 32);
  orders_.clear();
  for (int pass = 0; orders_.size() < count; ++pass) {
    for (const auto& entry : ranked) {
      auto [first, second] = entry.second;
      if (orders_.size() == count || uses[first] > pass || uses[second] > pass) continue;
      uses[first] = uses[second] = pass + 1;
      if (random_.uniform() < 0.5) std::swap(first, second);
      const bool shallow = traffic.misfit(first, second).cost < KNOB(shallow, 0.05F);
      const double ease_share = !settled ? KNOB(pe0, 0.8) : shallow ? KNOB(pe1, 0.4) : KNOB(pe2, 0.15);
      const bool ease = random_.uniform() < ease_share / (1 + pass);
      const double u = random_.uniform();
      orders_.push_back({ease ? Move::Kind::ease : u < KNOB(pswap,0.33) ? Move::Kind::swap : u < KNOB(pswap,0.33) + KNOB(prebuild, 0.25) ? Move::Kind::rebuild : Move::Kind::reroute, first, second, random_.next()});
    }
    if (!settled) break;
  }
}

void Repairer::take_moves(Traffic& traffic) {
  std::vector<const Move*> best_first;
  for (const Move& move : std::span(moves_).first(orders_.size())) {
    work_ += move.work();
    if (KNOB(stats,0)) { int k=(int)orders_[&move-moves_.data()].kind; stats.n[k]++; stats.w[k]+=move.work(); if(move.gain()>0){stats.acc[k]++; Scene none; float g=traffic.involving(move.vehicles(),none).cost-traffic.involving(move.vehicles(),none,move.paths()).cost; stats.g[k]+=std::max(g,0.F)/traffic.total().cost; stats.big[k]+=move.gain()>0.5*traffic.involving(move.vehicles(),Scene{.weights=&weights_}).cost;} }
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
  for (int first = 0; first < traffic.size(); ++first) {
    for (int second = first; second < traffic.size(); ++second) {
      const float factor = traffic.misfit(first, second).holds ? KNOB(decay, 0.97F) : KNOB(grow, 1.4F);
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
    give_orders(traffic, conflicts, resume || round >= KNOB(settle, 2));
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
  if (!resume || KNOB(revert,0)) traffic = std::move(best);
  return false;
}

}  // namespace lanefree::fast
