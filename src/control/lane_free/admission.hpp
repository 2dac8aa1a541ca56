#pragma once

#include <optional>
#include <span>

#include "control/lane_free/external_cost.hpp"
#include "control/lane_free/trajectory_library.hpp"
#include "plan/fast/violation.hpp"

namespace lanefree::lane_free {

/// A place for a newcomer.
struct Admission {
  const TrajectoryLibrary* library = nullptr;
  fast::Agent agent;
  std::vector<fast::Trajectory> paths;  // of those inside, perhaps changed, and then its own; they all hold
};

struct Manner {
  bool may_revise = true;  ///< the plans that have been sent
  bool queued = false;     ///< vehicles are waiting, so every slot at an exit counts
  bool gentle = false;     ///< worth some delay to spare the passengers
};

/// Looks for a way across for a vehicle that would enter now. It only reads the zone, so a failure changes nothing.
class Admitter {
 public:
  explicit Admitter(double effort) : effort_(effort) {}

  /// Any of `libraries` will do.
  std::optional<Admission> search(const ControlZone& zone, std::span<TrajectoryLibrary* const> libraries,
                                  Manner manner);

  /// To be told of each vehicle that has entered.
  void observe(const fast::Trajectory& path, double time) { external_.observe(path, time); }

 private:
  struct Candidate {
    TrajectoryLibrary* library = nullptr;
    int delay = 0;
    float toll = 0.0F;  // m, for what it takes from later vehicles
    const fast::Trajectory* way = nullptr;
    float score = 0.0F;
  };

  struct Trial {
    Candidate candidate;
    std::shared_ptr<fast::Problem> problem;
    fast::Trajectory path;
    fast::Violation violation;
  };

  float external_toll(const ControlZone& zone, const fast::Agent& agent, TrajectoryLibrary::Entry& way) const;
  void shortlist(const ControlZone& zone, TrajectoryLibrary& library);
  Trial fit_alone(const ControlZone& zone, const Candidate& candidate) const;
  std::optional<Admission> fit_together(const ControlZone& zone, const Trial& trial) const;

  double effort_;
  Manner manner_;
  ExternalCost external_;
  std::vector<Candidate> candidates_;  // best first
};

}  // namespace lanefree::lane_free
