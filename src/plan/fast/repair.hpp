#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "plan/fast/move.hpp"

namespace lanefree::fast {

/// A guided local search (Voudouris and Tsang, 1999) for traffic with no conflict at a fixed crossing time. Each round
/// makes its moves in parallel on the same traffic and then takes those that help, best first, so the result does not
/// depend on the threads. Conflicts that last gain weight, until trading them for new ones pays.
class Repairer {
 public:
  /// `must_stop` is asked before each round.
  Repairer(std::uint64_t seed, std::function<bool()> must_stop);

  /// Returns whether everything holds. It gives up once `patience` units of work have brought no real progress, and
  /// then leaves the best traffic that it saw.
  bool repair(Traffic& traffic, std::int64_t patience);

  /// Goes on from a repair that failed, with its weights. Giving up leaves the traffic wherever the search had got to,
  /// which may be on its way out of a dead end.
  bool persist(Traffic& traffic, std::int64_t patience);

  /// Drops what it remembers of each vehicle, before it is used on other vehicles.
  void forget() { caches_.clear(); }

  /// All that it has done, in the units of work_done.
  std::int64_t work() const { return work_; }

 private:
  bool search(Traffic& traffic, std::int64_t patience, int gentle_rounds, Traffic* best);
  void give_orders(const Traffic& traffic, const Conflicts& conflicts, int count, bool bold);
  void take_moves(Traffic& traffic);
  void reweigh(const Traffic& traffic, float cost);

  Random random_;
  std::function<bool()> must_stop_;
  PairTable<float> weights_;
  std::vector<TrajectoryCache> caches_;
  std::vector<Move::Order> orders_;
  std::vector<Move> moves_;
  std::int64_t work_ = 0;
};

}  // namespace lanefree::fast
