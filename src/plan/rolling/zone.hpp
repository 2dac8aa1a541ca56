#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "model/flow_run.hpp"
#include "model/gates.hpp"
#include "plan/fast/trajectory.hpp"

namespace lanefree::rolling {

/// Who a vehicle is, and where it leaves.
struct Ticket {
  std::size_t arrival = 0;
  Track track;  // as far as it has been driven
  int exit_gate = 0;
};

/// The controlled zone, on one time grid: every vehicle in it has a trajectory to its exit, and they all hold together.
/// Trajectories start `history()` steps before now.
class Zone {
 public:
  explicit Zone(const Scenario& scenario);

  double step() const { return step_; }
  double now() const { return static_cast<double>(tick_) * step_; }
  int history() const { return history_; }
  bool empty() const { return paths_.empty(); }

  /// Its agents are the vehicles inside, in the order of `paths`.
  const fast::Problem& problem() const { return problem_; }
  const std::vector<fast::Trajectory>& paths() const { return paths_; }

  /// For an agent that enters now: the seconds before and after its exit that would be too short for another vehicle to
  /// use. None if the road beyond has no room for it then.
  std::optional<double> exit_waste(int gate, const fast::Agent& agent) const;

  /// `paths` are the new trajectories of those inside, and then the newcomer's.
  void admit(Ticket ticket, const fast::Agent& agent, std::vector<fast::Trajectory> paths);

  /// Drives everyone one step on in the exact model, and hands over finished tracks in order of entry.
  void advance(const TrackSink& sink);

 private:
  struct Booking {
    int gate;
    GatePass pass;
  };

  struct Visit {
    Ticket ticket;
    bool over = false;
  };

  GatePass exit_of(const fast::Agent& agent) const;
  void drive_one_step(std::size_t vehicle);

  const Scenario& scenario_;
  double step_;
  int history_;
  std::int64_t tick_ = 0;
  fast::Problem problem_;
  std::vector<fast::Trajectory> paths_;
  std::vector<Visit*> visit_of_;  // by vehicle; null once it has left
  std::deque<Visit> visits_;
  std::vector<Booking> bookings_;
};

}  // namespace lanefree::rolling
