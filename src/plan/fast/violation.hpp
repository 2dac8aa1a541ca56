#pragma once

#include <array>
#include <vector>

#include "plan/fast/contacts.hpp"

namespace lanefree::fast {

/// How badly something breaks the rules. A violation that holds may still cost a little, from the buffer.
struct Violation {
  float cost = 0.0F;  // m²
  bool holds = true;

  void add(Violation other, float weight = 1.0F) {
    cost += weight * other.cost;
    holds = holds && other.holds;
  }
};

/// Metres of residual per metre, per radian of heading, and per radian of sideslip.
inline constexpr float goal_scale = 3.0F;
inline constexpr float heading_scale = 10.0F;
inline constexpr float sideslip_scale = 20.0F;

/// The same per m/s and per rad/s at an exit.
inline constexpr float exit_speed_scale = 2.0F;
inline constexpr float exit_yaw_scale = 2.0F;

/// The scaled x, y and heading from a trajectory's end to its goal.
std::array<float, 3> goal_residuals(const Agent& agent, const Trajectory& path);

/// The scaled speed and yaw rate that it lacks at its goal; nought without an exit speed.
std::array<float, 2> exit_residuals(const Agent& agent, const Trajectory& path);

/// The scaled sideslip, less what the optimiser aims to stay under.
float sideslip_residual(const Agent& agent, float sideslip);

Violation goal_violation(const Agent& agent, const Resolution& resolution, const Trajectory& path);
Violation sideslip_violation(const Agent& agent, const Trajectory& path);

inline Violation violation(const Problem& problem, Overlap overlap) {
  return {overlap.cost, overlap.worst <= problem.resolution.buffer + problem.resolution.slack};
}

/// All that a vehicle could break alone on the road: its goal, its sideslip and jerk limits, and the kerbs.
Violation own_violation(const Problem& problem, int vehicle, const Trajectory& path);

inline Violation pair_violation(const Problem& problem, const Trajectory& first, const Trajectory& second) {
  return violation(problem, overlap(first, second, problem.vehicle_clearance));
}

/// A symmetric table by pair of vehicles. The diagonal is about each vehicle alone.
template <typename Value>
class PairTable {
 public:
  PairTable() = default;
  PairTable(int size, Value value) : size_(size), values_(static_cast<std::size_t>(size) * size, value) {}

  const Value& operator()(int first, int second) const { return values_[first * size_ + second]; }
  void set(int first, int second, Value value) {
    values_[first * size_ + second] = values_[second * size_ + first] = value;
  }

 private:
  int size_ = 0;
  std::vector<Value> values_;
};

/// The traffic that a vehicle has to fit into.
struct Scene {
  std::vector<const Trajectory*> paths;       // by vehicle, null for one to ignore; empty for a clear road
  const PairTable<float>* weights = nullptr;  // of each violation's cost; null for 1

  float weight(int first, int second) const { return weights != nullptr ? (*weights)(first, second) : 1.0F; }
};

}  // namespace lanefree::fast
