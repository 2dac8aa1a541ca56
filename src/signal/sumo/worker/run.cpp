#include "signal/sumo/worker/run.hpp"

#include <libsumo/Simulation.h>
#include <libsumo/TrafficLight.h>
#include <libsumo/Vehicle.h>

#include <unordered_set>
#include <utility>

#include "signal/logic/stopping_places.hpp"
#include "signal/sumo/descriptor.hpp"
#include "signal/sumo/worker/feeder.hpp"
#include "signal/sumo/worker/observer.hpp"
#include "signal/sumo/worker/roundabout_run.hpp"
#include "signal/sumo/worker/speed_limit.hpp"
#include "signal/sumo/worker/tracker.hpp"

namespace lanefree::sumo {
namespace {

class JobRun {
 public:
  explicit JobRun(const Job& job)
      : job_(job),
        tracker_(job),
        feeder_(job, tracker_),
        rules_(job.geometry, job.program.layout.links, job.program.policy == SignalPolicy::all_way_stop),
        observer_(job, tracker_, rules_.areas()),
        controller_(job.program, observer_.traffic()) {}

  JobResult to_end() {
    show(0.0);
    bool feeding = job_.program.continuous;
    // SUMO's first step only puts the vehicles down, so it ends at time 0.
    for (int step = 0;; ++step) {
      const double time = step * job_.program.settings.step;
      if (feeding) feeder_.feed(time);
      libsumo::Simulation::step();
      tracker_.update(step, aspects_);
      if (feeding && time >= job_.stream.duration) {
        feeding = false;
        tracker_.close_gates(job_.stream.duration);
      }
      observer_.look();
      const bool awaits_sample = !tracker_.record(step);
      result_.end_time = time;
      if (!awaits_sample && (tracker_.gridlock() || (!feeding && tracker_.unfinished() == 0))) break;
      show(time);
      keep_off_tails();
      brake_those_held_on_green();
    }
    result_.trips = std::move(tracker_.results());
    result_.collisions = observer_.collisions();
    result_.gridlock = tracker_.gridlock();
    return std::move(result_);
  }

 private:
  void show(double time) {
    const signals::Aspects& aspects = controller_.update(time, observer_.traffic());
    if (aspects != aspects_ && has_signal(job_.program.policy)) {
      result_.changes.push_back({time, aspects});
    }
    aspects_ = aspects;
    const signals::Aspects& shown = rules_.update(time, aspects, observer_.users());
    if (shown == shown_) return;
    shown_ = shown;
    libsumo::TrafficLight::setRedYellowGreenState(signal_id, state_of(shown));
    if (!job_.program.continuous) result_.shown.push_back({time, shown});
  }

  /// SUMO measures a gap along the path, as if the leader bent with it.
  void keep_off_tails() {
    for (const std::vector<signals::RoadUser>& lane : observer_.users()) {
      for (std::size_t place = 1; place < lane.size(); ++place) {
        const signals::RoadUser& user = lane[place];
        if (!spaced_.insert(user.id).second) continue;
        const double room =
            signals::room_for_tail(job_.geometry, rules_.areas(), user.place(), lane[place - 1].place());
        if (room > user.performance.driver.standstill_gap) {
          libsumo::Vehicle::setMinGap(tracker_.trip_on_road(user.id)->id, room);
        }
      }
    }
  }

  void brake_those_held_on_green() {
    for (const std::size_t index : std::exchange(braked_, {})) {
      if (const Trip* trip = tracker_.trip_on_road(index)) libsumo::Vehicle::setSpeed(trip->id, -1);  // its own again
    }
    const double step = job_.program.settings.step;
    for (const signals::RoadUser* user : rules_.held_on_green()) {
      const double stand = job_.geometry.links[user->link].stopping_place();
      const double speed = signals::speed_to_stop(*user, stand, step);
      if (limit_speed(tracker_.trip_on_road(user->id)->id, *user, speed, step)) braked_.push_back(user->id);
    }
  }

  const Job& job_;
  Tracker tracker_;
  Feeder feeder_;
  signals::PriorityRules rules_;
  Observer observer_;
  signals::Controller controller_;
  signals::Aspects aspects_;                ///< the signal's
  signals::Aspects shown_;                  ///< in SUMO, with the rules' holds
  std::unordered_set<std::size_t> spaced_;  ///< those whose gap to their leader has been set
  std::vector<std::size_t> braked_;         ///< those whose speed is set for the coming step
  JobResult result_;
};

}  // namespace

JobResult run_job(const Job& job) {
  const Descriptor net = memory_file(job.net);
  const Descriptor routes = memory_file(job.routes);
  std::vector<std::string> arguments = {"--net-file=" + net.path(), "--route-files=" + routes.path(), "--no-warnings"};
  for (const auto& [option, value] : options_of(job)) arguments.insert(arguments.end(), {"--" + option, value});
  libsumo::Simulation::load(arguments);
  JobResult result = job.program.policy == SignalPolicy::roundabout ? run_roundabout(job) : JobRun(job).to_end();
  libsumo::Simulation::close();
  return result;
}

}  // namespace lanefree::sumo
