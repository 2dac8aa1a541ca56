#pragma once

#include <span>
#include <vector>

#include "plan/fast/sensitivity.hpp"
#include "plan/fast/step_rows.hpp"
#include "plan/fast/violation.hpp"

namespace lanefree::fast {

/// A spring that draws a vehicle's centre, at one node, to a point.
struct Waypoint {
  int node;
  Point point;
  float scale;  // of its residual
};

/// A few vehicles that are optimised together while all others keep their trajectories.
struct Group {
  static constexpr int largest = 32;

  const Problem& problem;
  const Scene& scene;
  std::span<const int> vehicles;
  std::span<const Waypoint> waypoints =
      {};  // on the first vehicle; with any, kerbs are ignored so that it can cross an island
};

/// The least-squares residuals of a group's trajectories.
class Residuals {
 public:
  /// Finds the contacts, and returns the weighted violation. `paths` is by member.
  Violation measure(const Group& group, std::span<const Trajectory> paths);

  /// Turns what was last measured, for the same arguments, into rows.
  void linearise(const Group& group, std::span<const Trajectory> paths, StepRows& rows);

 private:
  /// The contacts between one member and one other thing.
  struct Encounter {
    int member;
    int other_member;  // or -1
    const Trajectory* other_path;
    const Kerb* kerb;
    float scale;
    int first_contact, last_contact;
  };

  void add_own_rows(const Group& group, int member, const Trajectory& path, StepRows& rows);
  void add_contact_row(const Encounter& encounter, std::span<const Contact> contacts, const Trajectory& path,
                       StepRows& rows);

  ContactList near_;
  std::vector<Encounter> encounters_;
  std::vector<int> member_of_;
  std::vector<Sensitivity> sensitivities_;
};

}  // namespace lanefree::fast
