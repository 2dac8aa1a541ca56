#include "signal/sumo/worker/observer.hpp"

#include <libsumo/Vehicle.h>

#include <vector>

namespace lanefree::sumo {

Observer::Observer(const Job& job, Tracker& tracker, const signals::ConflictAreas& areas)
    : job_(job),
      tracker_(tracker),
      areas_(areas),
      users_(tracker.queues().lanes().size()),
      traffic_(tracker.queues().traffic()) {}

void Observer::look() {
  traffic_ = tracker_.queues().traffic();
  for (std::size_t lane = 0; lane < users_.size(); ++lane) read_lane(lane);
  find_collisions();
}

void Observer::read_lane(std::size_t lane) {
  constexpr int most_who_can_stop = 4;  // those behind them are in no one's way yet
  std::vector<signals::RoadUser>& users = users_[lane];
  users.clear();
  int can_stop = 0;
  std::deque<std::size_t>& file = tracker_.file_from(lane);
  for (auto next = file.begin(); next != file.end() && can_stop < most_who_can_stop;) {
    const Trip* trip = tracker_.trip_on_road(*next);
    if (trip == nullptr) {
      next = tracker_.is_waiting_to_depart(*next) ? next + 1 : file.erase(next);
      continue;
    }
    const signals::RoadUser user{*next, trip->link, libsumo::Vehicle::getDistance(trip->id) - trip->to_line,
                                 libsumo::Vehicle::getSpeed(trip->id), trip->performance};
    if (user.position > areas_.end_of(user.place())) {
      next = file.erase(next);
      continue;
    }
    const double detector = job_.geometry.links[user.link].setback + job_.program.settings.detector_length;
    traffic_[user.link].detected |= user.position > -detector && user.position < user.performance.length;
    can_stop += user.stopping_point() <= 0 ? 1 : 0;
    users.push_back(user);
    ++next;
  }
}

void Observer::find_collisions() {
  std::vector<const Trip*> near;
  for (const std::vector<signals::RoadUser>& lane : users_) {
    for (const signals::RoadUser& user : lane) {
      constexpr double queue_head = 2.0;  // m behind its lane's setback, past which no turn sweeps
      if (user.position < -job_.geometry.links[user.link].setback - queue_head) break;
      near.push_back(tracker_.trip_on_road(user.id));
    }
  }
  collisions_.look(near, job_.geometry.bodies);
}

}  // namespace lanefree::sumo
