#pragma once

#include <cstdint>
#include <vector>

#include "base/random.hpp"
#include "plan/fast/optimiser.hpp"
#include "plan/fast/traffic.hpp"
#include "plan/fast/trajectory_cache.hpp"

namespace lanefree::fast {

/// One attempt to resolve one conflict: new trajectories for a few vehicles, made without touching the traffic, so that
/// many attempts can run at once. The object is reused, and keeps its memory.
class Move {
 public:
  enum class Kind {
    ease,     ///< optimise the pair together with the vehicles that press on them
    reroute,  ///< send the first vehicle another way
    swap,     ///< make the pair pass on each other's other side, or in the other order
    rebuild,  ///< take a few vehicles out, and put them back one by one
  };

  struct Order {
    Kind kind = Kind::ease;
    int vehicle = 0;
    int opponent = 0;  // the vehicle itself where it breaks a rule of its own
    std::uint64_t seed = 0;
    int group = 2;  // the most vehicles to ease or rebuild
    int links = 0;  // the most that are rerouted in turn to make room

    /// In no unit; only for starting the longest moves first.
    int expected_work() const {
      if (kind == Kind::ease) return group * group / 4;
      return 6 + 3 * ((kind == Kind::rebuild ? group : 1) + links);
    }
  };

  /// A trajectory that the move made on the way, worth remembering.
  struct Find {
    int vehicle = 0;
    TrajectoryCache::Entry entry;
  };

  void run(const Order& order, const Traffic& traffic, const PairTable<float>& weights,
           const std::vector<TrajectoryCache>& caches);

  std::span<const int> vehicles() const { return vehicles_; }
  std::span<const Trajectory> paths() const { return std::span(paths_).first(vehicles_.size()); }
  std::span<const Find> finds() const { return std::span(finds_).first(find_count_); }

  /// The fall in weighted cost, if nothing else changes first.
  float gain() const { return gain_; }

  /// In the units of work_done.
  std::int64_t work() const { return work_; }

 private:
  int members() const { return static_cast<int>(vehicles_.size()); }
  int enlist(int vehicle);
  bool enlisted(int vehicle) const;
  int worst_opponent(int member) const;
  void enlist_neighbours(int limit, float reach);
  Violation optimise_all(const Descent& descent);
  void reroute(int member, int focus);
  void swap_sides(int opponent);
  void rebuild(int opponent, int group);
  void make_room(int links);
  const Contact* pick_contact(int member, int opponent);
  int conflict_node(int member, int opponent);
  void explore(int member, int focus);
  const Trajectory* pick_alternative(int vehicle);

  const Traffic* traffic_ = nullptr;
  const std::vector<TrajectoryCache>* caches_ = nullptr;
  Random random_{0};
  Scene scene_;
  ContactList near_;
  std::vector<int> vehicles_;
  std::vector<Trajectory> paths_{Group::largest};
  std::vector<Find> finds_;
  std::size_t find_count_ = 0;
  std::vector<std::pair<float, int>> ranking_;
  float gain_ = 0.0F;
  std::int64_t work_ = 0;
};

}  // namespace lanefree::fast
