#pragma once

#include <deque>
#include <vector>

#include "plan/fast/trajectory.hpp"

// What a trajectory costs the vehicles that enter after it, as in marginal-cost congestion pricing. Without this price,
// each newcomer takes the late, slow way behind everyone else, and the junction fills with vehicles that block it for
// long. Those still to come are stood in for by a sample of those that came first.
namespace lanefree::lane_free {

class ExternalCost {
 public:
  /// Of each vehicle that enters, at `time` in seconds.
  void observe(const fast::Trajectory& path, double time);

  /// Vehicles a second, of late. It is nought until the sample is complete, which then never changes.
  float flow() const;

  /// m·s: the overlap of an agent that enters now with a mean vehicle of the sample, summed over that one's times of
  /// entry. Times the flow, it is the overlap to expect with all who follow.
  float per_flow(const fast::Problem& problem, fast::Agent agent, fast::Trajectory path) const;

 private:
  std::vector<fast::Trajectory> sample_;
  std::deque<double> times_;  // s, of the latest entries
};

}  // namespace lanefree::lane_free
