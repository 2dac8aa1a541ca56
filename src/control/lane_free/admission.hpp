#pragma once

#include <optional>
#include <span>

#include "control/lane_free/trajectory_library.hpp"
#include "plan/fast/repair.hpp"

namespace lanefree::lane_free {

/// A place for a newcomer.
struct Admission {
  const TrajectoryLibrary* library = nullptr;
  fast::Agent agent;
  std::vector<fast::Trajectory> paths;  // of those inside, perhaps changed, and then its own; they all hold
};

struct Manner {
  bool may_revise = true;  ///< the plans that have been sent
  bool gentle = false;     ///< worth some delay to spare the passengers
};

/// Looks for a way across for a vehicle that would enter now. It only reads the zone, so a failure changes nothing.
class Admitter {
 public:
  Admitter(std::uint64_t seed, double effort);

  /// Any of `libraries` will do.
  std::optional<Admission> search(const ControlZone& zone, std::span<TrajectoryLibrary* const> libraries,
                                  Manner manner);

 private:
  struct Candidate {
    TrajectoryLibrary* library = nullptr;
    int delay = 0;
    double exit_waste = 0.0;  // s
    const fast::Trajectory* way = nullptr;
    float score = 0.0F;
  };

  struct Trial {
    Candidate candidate;
    std::shared_ptr<fast::Problem> problem;
    fast::Trajectory path;
    fast::Violation violation;
  };

  void shortlist(const ControlZone& zone, TrajectoryLibrary& library);
  Trial fit_alone(const ControlZone& zone, const Candidate& candidate) const;
  std::optional<Admission> fit_together(const ControlZone& zone, const Trial& trial);

  double effort_;
  Manner manner_;
  Random random_;
  fast::Repairer repairer_;
  std::vector<Candidate> candidates_;  // best first
};

}  // namespace lanefree::lane_free
