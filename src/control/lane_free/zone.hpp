#pragma once

#include <memory>
#include <vector>

#include "control/lane_free/held_grants.hpp"
#include "model/gates.hpp"
#include "plan/fast/trajectory.hpp"
#include "sim/zone_controller.hpp"

namespace lanefree::lane_free {

/// Who a vehicle is, and where it enters and leaves.
struct Newcomer {
  std::size_t id = 0;
  State entry;
  int exit_gate = 0;
};

/// Of two trajectories for one agent. Their padding, which `==` also compares, depends on the thread that made them.
bool same_controls(const fast::Trajectory& first, const fast::Trajectory& second);

/// The controlled zone, on one time grid: every vehicle in it has a trajectory to its exit, and they all hold together.
/// Trajectories start `history()` steps before now.
class ControlZone {
 public:
  explicit ControlZone(const Scenario& scenario);

  double step() const { return step_; }
  double now() const { return static_cast<double>(tick_) * step_; }
  int history() const { return history_; }

  /// Its agents are the vehicles inside, in the order of `paths`.
  const fast::Problem& problem() const { return problem_; }
  const std::vector<fast::Trajectory>& paths() const { return paths_; }

  /// For an agent that enters now: the seconds before and after its exit that would be too short for another vehicle to
  /// use. None if the road beyond has no room for it then.
  std::optional<double> exit_waste(int gate, const fast::Agent& agent) const;

  /// `paths` are the new trajectories of those inside, and then the newcomer's. Commands all that changed, unless
  /// people have the road that they need: it then changes nothing, and returns false.
  bool admit(const Newcomer& newcomer, const fast::Agent& agent, std::vector<fast::Trajectory> paths, sim::Zone& road);

  /// Whether a vehicle has still to be sent its plan, which may then be changed even where messages can be lost.
  bool is_held(int vehicle) const { return grants_.holds(commands_[vehicle].id) && commands_[vehicle].is_latest; }

  /// Sends the held plans of those that enter before `time`.
  void send_before(double time, sim::Zone& road) { grants_.send_before(time, road); }

  /// Treats these as kerbs from now on, except any that a vehicle inside has still to leave.
  void avoid(const std::vector<Polygon>& areas);

  /// Moves the grid one step on.
  void advance();

 private:
  struct Booking {
    int gate;
    GatePass pass;
  };

  /// What a vehicle was last told to drive.
  struct Command {
    std::size_t id = 0;
    std::int64_t first_tick = 0;
    std::vector<State> states;  // at each tick from then on
    bool is_latest = true;      // false if its grant was lost, and the vehicle has another slot
  };

  GatePass exit_of(const fast::Agent& agent) const;
  Track track_from(const State& state, const fast::Agent& agent, const fast::Trajectory& path) const;

  const Scenario& scenario_;
  double step_;
  int history_;
  std::int64_t tick_ = 0;
  fast::Problem problem_;
  std::size_t road_kerbs_;  // the first of the problem's
  std::vector<fast::Trajectory> paths_;
  std::vector<Command> commands_;  // by vehicle
  std::vector<Booking> bookings_;
  HeldGrants grants_;
};

}  // namespace lanefree::lane_free
