#pragma once

#include <vector>

#include "lanefree/plan.hpp"
#include "plan/dual/bodies.hpp"
#include "plan/dual/grid.hpp"
#include "plan/dual/program.hpp"

namespace lanefree::dual {

/// What a program asks for, besides the least crossing time.
struct Aim {
  /// The published program prefers small controls and has ‖s‖ ≤ 1. A refining one prefers to stay near its draft, and
  /// has ‖s‖ = 1: that allows the same motions, but still pushes on bodies that overlap, where s = 0 would not.
  bool refining = false;

  double freedom = unbounded;  ///< m that a node may move from the draft, east and north
};

/// A crossing as a nonlinear program that starts at a draft: multiple shooting with a free final time.
class Transcription {
 public:
  Transcription(const Scene& scene, const Plan& draft, const Grid& grid, Aim aim);

  const Program& program() const { return program_; }

  /// The draft that the program's variables stand for.
  Plan draft_at(const std::vector<double>& x) const;

 private:
  /// The indices of one state's variables.
  struct Node {
    double share = 0.0;  ///< of the crossing time
    int yaw_rate = 0, sideslip = 0, speed = 0, x = 0, y = 0, heading = 0;
  };

  struct Interval {
    double end = 0.0;  ///< as a share of the crossing time
    int acceleration = 0, steering = 0;
  };

  void add_controls(int vehicle, const Track& track);
  void add_nodes(int vehicle, const Track& track, const std::vector<double>& shares);
  void add_motion(int vehicle, double crossing_time);
  void add_separation(const Separation& separation);
  void add_side(int body, double share, double sign, std::array<int, 2> axis, int gap_row);
  const Node& node_at(int vehicle, double share) const;

  const Scene& scene_;
  Aim aim_;
  Program program_;
  int time_ = 0;
  std::vector<std::vector<Node>> nodes_;          ///< by vehicle
  std::vector<std::vector<Interval>> intervals_;  ///< by vehicle
};

}  // namespace lanefree::dual
