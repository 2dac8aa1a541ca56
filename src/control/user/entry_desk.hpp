#pragma once

#include <deque>
#include <map>

#include "lanefree/controller.hpp"
#include "plan/lanes/reservation_table.hpp"
#include "plan/lanes/route_library.hpp"
#include "sim/zone_controller.hpp"

namespace lanefree::user {

/// Stands between the simulator's loop and the public interface: it keeps the queues, words them as requests, and turns
/// grants and controls into tracks. Judging them is the verifier's job.
class EntryDesk {
 public:
  /// The routes must outlive it. With `stepwise`, a vehicle moves only by `drive`.
  EntryDesk(const lanes::RouteLibrary& routes, bool stepwise);

  /// People wake the simulator between steps too. Then it only takes in requests, and says when the step is due.
  std::optional<sim::Update> wait_for_step(sim::Zone& zone);

  /// Starts a step. Throws flow::ControlFailure if the controller has stalled.
  void observe(sim::Zone& zone);
  const Observation& observation() const { return observation_; }

  /// For one of the observation's requests. It stays outside if a crossing now has to be kept for people.
  void grant(int id, sim::Zone& zone);

  /// One control for each of those inside.
  void drive(const std::vector<Control>& controls, sim::Zone& zone);

  /// Ends a step.
  sim::Update finish();

 private:
  struct Gate {
    std::deque<std::pair<sim::Request, const lanes::Route*>> queue;
    std::optional<GatePass> last_entry;
  };

  struct Granted {
    Arrival arrival;
    lanes::Reservation reservation;
    double distance = 0.0;  ///< m along its lane path
    Control control;
    bool is_out = false;
  };

  void join_queue(const sim::Request& request);
  void list_requests(const sim::Zone& zone);
  EntryRequest request_at(const Gate& gate);
  RoadUser road_user(int id, Granted& vehicle, const State& state) const;

  const lanes::RouteLibrary& routes_;
  const Scenario& scenario_;
  bool stepwise_;
  lanes::ReservationTable table_;
  std::map<int, Gate> gates_;
  std::vector<std::pair<int, Granted>> granted_;  ///< by id, in order of entry
  Observation observation_;
  std::int64_t steps_ = 0;
  double last_progress_ = 0.0;  ///< s at which one last entered or left, or none was waiting
};

}  // namespace lanefree::user
