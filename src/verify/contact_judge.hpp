#pragma once

#include <list>
#include <optional>
#include <vector>

#include "lanefree/scenario.hpp"
#include "model/driven_path.hpp"

// Judges bodies as they were driven, with no margin: did they touch? Poses are linear between samples. A gap can close
// no faster than the bodies' points move, which bounds it within a step; a step is halved until that bound settles it.
namespace lanefree {

struct Impact {
  std::int64_t step = 0;  ///< in which two bodies first touched
  double speed = 0.0;     ///< m/s, of one centre against the other
};

struct ContactFindings {
  std::vector<Impact> impacts;                 ///< one for each pair that touched
  int kerb_strikes = 0;                        ///< vehicles
  std::optional<double> least_gap;             ///< m, to within 5 mm; none if no two vehicles came within 5 m
  std::optional<double> least_pedestrian_gap;  ///< m, likewise from a vehicle to someone on foot

  /// s, between an automated vehicle and anyone who is not; none above `longest_time_to_collision`.
  std::optional<double> least_time_to_collision;
};

class ContactJudge {
 public:
  explicit ContactJudge(const Scenario& scenario);

  /// In the order of their first steps.
  void add(DrivenPath path);

  const ContactFindings& findings() const { return findings_; }

 private:
  void judge_pair(const DrivenPath& first, const DrivenPath& second);
  void time_collisions(const DrivenPath& first, const DrivenPath& second);
  bool strikes_kerb(const DrivenPath& path) const;

  std::vector<Polygon> kerbs_;
  std::list<DrivenPath> inside_;
  ContactFindings findings_;
};

}  // namespace lanefree
