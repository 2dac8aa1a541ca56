#include "signal/sumo/worker/roundabout_run.hpp"

#include <libsumo/Simulation.h>
#include <libsumo/Vehicle.h>

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "base/invariant.hpp"
#include "signal/logic/circulation.hpp"
#include "signal/sumo/worker/collisions.hpp"
#include "signal/sumo/worker/crowd.hpp"
#include "signal/sumo/worker/feeder.hpp"
#include "signal/sumo/worker/speed_limit.hpp"

namespace lanefree::sumo {
namespace {

class RoundaboutRun {
 public:
  explicit RoundaboutRun(const Job& job)
      : job_(job),
        step_(job.program.settings.step),
        tracker_(job),
        feeder_(job, tracker_),
        circulation_(job.geometry, job.program.layout.links, step_),
        crowd_(job, tracker_) {}

  JobResult to_end() {
    const signals::Aspects give_way(job_.geometry.links.size(), signals::Aspect::give_way);
    bool feeding = true;
    for (int step = 0;; ++step) {
      const double time = step * step_;
      if (feeding) feeder_.feed(time);
      libsumo::Simulation::step();
      tracker_.update(step, give_way, crowd_.holds_traffic());
      if (feeding && time >= job_.stream.duration) {
        feeding = false;
        tracker_.close_gates(job_.stream.duration);
      }
      look();
      find_collisions();
      crowd_.look(step);
      const bool is_done = !feeding && tracker_.unfinished() == 0 && crowd_.is_done();
      if (tracker_.record(step) && (tracker_.gridlock() || is_done)) {
        return {.trips = std::move(tracker_.results()),
                .end_time = time,
                .collisions = collisions_.count(),
                .gridlock = tracker_.gridlock(),
                .people = crowd_.finish()};
      }
      crowd_.decide(nullptr);
      admit(time);
      hold_back();
    }
  }

 private:
  /// A trip's line is its give-way line.
  signals::RoadUser user_of(std::size_t index, const Trip& trip) const {
    const double line = job_.geometry.links[trip.link].waiting_point;
    return {index, trip.link, libsumo::Vehicle::getDistance(trip.id) - trip.to_line + line,
            libsumo::Vehicle::getSpeed(trip.id), trip.performance};
  }

  /// A lane's file holds those who have yet to enter.
  void watch_first_of(std::size_t lane) {
    std::deque<std::size_t>& file = tracker_.file_from(lane);
    for (; !file.empty() && !tracker_.is_waiting_to_depart(file.front()); file.pop_front()) {
      if (const Trip* trip = tracker_.trip_on_road(file.front())) {
        firsts_.push_back(user_of(file.front(), *trip));
        return;
      }
    }
  }

  void look() {
    std::erase_if(circulation_.users(), [&](const auto& entry) { return !tracker_.trip_on_road(entry.first); });
    for (auto& [index, user] : circulation_.users()) user = user_of(index, trip_of(user));
    circulation_.drop_those_gone();
    firsts_.clear();
    for (std::size_t lane = 0; lane < tracker_.queues().lanes().size(); ++lane) watch_first_of(lane);
  }

  const Trip& trip_of(const signals::RoadUser& user) const {
    const Trip* trip = tracker_.trip_on_road(user.id);
    LANEFREE_INVARIANT(trip != nullptr);
    return *trip;
  }

  /// Of all in the roundabout, and of each queue as far back as it bends.
  void find_collisions() {
    std::vector<const Trip*> near;
    near.reserve(circulation_.users().size());
    for (const auto& [index, user] : circulation_.users()) near.push_back(&trip_of(user));
    for (const signals::RoadUser& first : firsts_) {
      for (const std::size_t index : tracker_.file_from(job_.program.layout.links[first.link].from_lane)) {
        const Trip* trip = tracker_.trip_on_road(index);
        if (trip == nullptr) break;
        near.push_back(trip);
        if (user_of(index, *trip).position < 0) break;
      }
    }
    collisions_.look(near, job_.geometry.bodies);
  }

  void admit(double time) {
    for (const signals::RoadUser& first : std::exchange(firsts_, {})) {
      const int lane = job_.program.layout.links[first.link].from_lane;
      const auto yield = crowd_.yields().find(first.id);
      const bool waits =
          yield != crowd_.yields().end() && yield->second.stand < job_.geometry.links[first.link].waiting_point;
      if (!waits && circulation_.admit(time, first)) {
        tracker_.file_from(lane).pop_front();
        watch_first_of(lane);
      } else {
        firsts_.push_back(first);
      }
    }
  }

  void hold_back() {
    std::set<std::size_t> released = std::exchange(held_, {});
    const auto limit = [&](const signals::RoadUser& user, double speed) {
      if (const auto yield = crowd_.yields().find(user.id); yield != crowd_.yields().end()) {
        speed = std::min(speed, signals::speed_to_stop(user, yield->second.stand, step_));
      }
      if (!limit_speed(trip_of(user).id, user, speed, step_)) return;
      held_.insert(user.id);
      released.erase(user.id);
    };
    const auto hold = [&](const signals::RoadUser& user) { limit(user, circulation_.highest_speed(user)); };
    for (const auto& [index, yield] : crowd_.yields()) limit(yield.user, std::numeric_limits<double>::infinity());
    for (const auto& [index, user] : circulation_.users()) hold(user);
    std::ranges::for_each(firsts_, hold);
    for (const std::size_t index : released) {
      if (const Trip* trip = tracker_.trip_on_road(index)) libsumo::Vehicle::setSpeed(trip->id, -1);  // its own again
    }
  }

  const Job& job_;
  double step_;  ///< s
  Tracker tracker_;
  Feeder feeder_;
  signals::Circulation circulation_;
  Crowd crowd_;
  Collisions collisions_;
  std::vector<signals::RoadUser> firsts_;  ///< of each lane, of those who have yet to enter
  std::set<std::size_t> held_;             ///< those whose speed is set for the coming step
};

}  // namespace

JobResult run_roundabout(const Job& job) { return RoundaboutRun(job).to_end(); }

}  // namespace lanefree::sumo
