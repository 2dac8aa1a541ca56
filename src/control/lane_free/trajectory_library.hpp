#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/random.hpp"
#include "control/lane_free/zone.hpp"
#include "plan/lanes/route.hpp"

namespace lanefree::lane_free {

/// The known entries for one type of vehicle to get from one entry lane to one exit lane, by how many steps of delay
/// they take. All start at the gate, so any of them can be tried against the traffic as it is.
class TrajectoryLibrary {
 public:
  struct Entry {
    std::shared_ptr<const fast::Trajectory> path;
    float effort = 0.0F;                 // m²/s³
    std::optional<float> external_cost;  // m·s, once it has been needed
  };

  /// Throws InputError if the road's speeds do not suit the type.
  TrajectoryLibrary(const lanes::Roadway& roadway, const RoadLink& link, int type, const ControlZone& zone,
                    const std::shared_ptr<const fast::StepTable>& table, Random random);

  /// False if a vehicle cannot get across even alone.
  bool passable() const { return !bins_.empty(); }

  /// At the gate.
  const State& entry() const { return entry_; }
  int exit_gate() const { return exit_gate_; }

  int delays() const { return static_cast<int>(bins_.size()); }
  fast::Agent agent(int delay) const;

  /// Each holds on an empty road. The first is the smoothest, and is never forgotten.
  std::span<Entry> entries(int delay) { return bins_[delay].entries; }

  /// Takes the place of the oldest way once there are enough.
  void remember(int delay, const fast::Trajectory& path);

 private:
  struct Bin {
    std::vector<Entry> entries;
    std::size_t added = 0;
  };

  void fill(fast::Problem alone, const fast::Trajectory& quickest, Random& random);

  State entry_;
  int exit_gate_ = 0;
  fast::Agent quickest_;
  std::vector<Bin> bins_;
};

/// The type as the coordinator drives it, with a little of each lateral limit left for steering's feedback.
Dynamics cautious_dynamics(const Scenario& scenario, VehicleType type);

}  // namespace lanefree::lane_free
