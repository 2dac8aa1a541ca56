#pragma once

#include <optional>
#include <span>

#include "plan/fast/repair.hpp"
#include "plan/rolling/course.hpp"

namespace lanefree::rolling {

/// A place for a newcomer.
struct Admission {
  const Course* course = nullptr;
  fast::Agent agent;
  std::vector<fast::Trajectory> paths;  // of those inside, perhaps changed, and then its own; they all hold
};

/// Looks for a way across for a vehicle that would enter now. It only reads the zone, so a failure changes nothing.
class Admitter {
 public:
  Admitter(std::uint64_t seed, double effort);

  /// Any of `courses` will do.
  std::optional<Admission> search(const Zone& zone, std::span<Course* const> courses);

 private:
  struct Candidate {
    Course* course = nullptr;
    int delay = 0;
    double exit_waste = 0.0;  // s
    const fast::Trajectory* way = nullptr;
    float score = 0.0F;
  };

  struct Trial {
    Candidate candidate;
    std::shared_ptr<fast::Problem> problem;
    fast::Trajectory path;
    fast::Misfit misfit;
  };

  void shortlist(const Zone& zone, Course& course);
  Trial fit_alone(const Zone& zone, const Candidate& candidate) const;
  std::optional<Admission> fit_together(const Zone& zone, const Trial& trial);

  double effort_;
  Random random_;
  fast::Repairer repairer_;
  std::vector<Candidate> candidates_;  // best first
};

}  // namespace lanefree::rolling
