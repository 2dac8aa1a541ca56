#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "lanefree/controller.hpp"
#include "signal/logic/conflict_areas.hpp"

namespace lanefree::signals {

/// s between the instants at which bodies are judged and listed.
inline constexpr double driven_interval = 0.05;

/// A vehicle or a person over one step of a simulation.
struct MovedBody {
  std::size_t id = 0;
  RoadUserKind kind = RoadUserKind::human;
  Body body;
  Pose from;
  Pose to;  ///< with a heading that runs on from the first
};

struct BodyFindings {
  int contacts = 0;                               ///< pairs that touched, of which one at least is a vehicle
  std::optional<double> least_gap;                ///< m between two vehicles; none above 5
  std::optional<double> least_pedestrian_gap;     ///< m; likewise
  std::optional<double> least_time_to_collision;  ///< s, of an automated vehicle with a person; none above 10
};

/// Judges a run step by step, so that no paths need be kept. Poses are linear within a step.
class BodyWatch {
 public:
  /// `step` is in seconds.
  void judge(const std::vector<MovedBody>& bodies, double step);

  const BodyFindings& findings() const { return findings_; }

 private:
  void judge_gap(const MovedBody& one, const MovedBody& other, double step);
  void judge_course(const MovedBody& vehicle, const MovedBody& person, double step);

  std::set<std::pair<std::size_t, std::size_t>> touched_;
  BodyFindings findings_;
};

}  // namespace lanefree::signals
