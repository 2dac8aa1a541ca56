#pragma once

#include <vector>

#include "plan/fast/speed_limits.hpp"
#include "plan/fast/trajectory.hpp"

namespace lanefree::fast {

/// The controls that a group of vehicles may use, and how they give way to a force: the change of controls that
/// minimises weighted effort less the force's work. Vectors are laid out as in StepRows.
class ControlBox {
 public:
  void clear();
  void add_member(const Agent& agent, const Trajectory& path);

  /// The cost of a change is `damping` × its effort + `effort_weight` × the effort of the new controls.
  void set_weights(float damping, float effort_weight);

  /// ∫ (along² + across²) dt in m²/s³ of the controls plus `change`, with across at the speeds given to add_member.
  float effort(const float* change) const;

  /// Projects on to the limits of the controls. Finds the change under `force` + `share` × `extra`, and returns the
  /// work that `extra` does over it.
  float project(const float* force, const float* extra, float share);

  /// Of the last projection.
  const float* change() const { return change_.data(); }

  /// Turns a small extra force on the members whose bits are set into the extra change, at the last projection.
  void comply(float* force, unsigned members) const;

  /// Sets a member's controls to those it was added with, plus the last change.
  void apply(int member, Trajectory& path) const;

 private:
  struct Member {
    int offset = 0;
    int steps = 0;
    int frozen = 0;
    bool can_reach_speed_limit = false;
    SpeedLimits limits{};
    std::vector<PinnedRun> runs;  // counted from the first step that is not frozen
  };

  int member_count_ = 0;
  float softness_ = 0.0F;
  float kept_share_ = 0.0F;
  std::vector<Member> members_;
  std::vector<float> controls_, low_, high_;
  std::vector<float> ease_;  // one over the effort of a unit of each control
  std::vector<float> wanted_, change_, compliance_;
};

}  // namespace lanefree::fast
