#include "signal/sumo/worker/run.hpp"

#include <libsumo/Simulation.h>
#include <libsumo/TrafficLight.h>
#include <libsumo/Vehicle.h>

#include <algorithm>
#include <limits>
#include <map>
#include <unordered_set>
#include <utility>

#include "signal/logic/shared_stretch.hpp"
#include "signal/logic/stopping_places.hpp"
#include "signal/sumo/descriptor.hpp"
#include "signal/sumo/footways.hpp"
#include "signal/sumo/worker/crowd.hpp"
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
        controller_(job.program, observer_.traffic()),
        crowd_(job, tracker_) {}

  JobResult to_end() {
    show(0.0);
    bool feeding = job_.program.continuous;
    // SUMO's first step only puts the vehicles down, so it ends at time 0.
    for (int step = 0;; ++step) {
      const double time = step * job_.program.settings.step;
      if (feeding) feeder_.feed(time);
      libsumo::Simulation::step();
      tracker_.update(step, aspects_, crowd_.holds_traffic());
      if (feeding && time >= job_.stream.duration) {
        feeding = false;
        tracker_.close_gates(job_.stream.duration);
      }
      observer_.look();
      crowd_.look(step);
      const bool awaits_sample = !tracker_.record(step);
      result_.end_time = time;
      const bool is_done = !feeding && tracker_.unfinished() == 0 && crowd_.is_done();
      if (!awaits_sample && (tracker_.gridlock() || is_done)) break;
      show(time);
      keep_off_tails();
      brake_those_held();
    }
    result_.trips = std::move(tracker_.results());
    result_.collisions = observer_.collisions();
    result_.gridlock = tracker_.gridlock();
    result_.people = crowd_.finish();
    return std::move(result_);
  }

 private:
  void show(double time) {
    crowd_.press_buttons(controller_);
    const signals::Aspects& aspects = controller_.update(time, observer_.traffic());
    if (aspects != aspects_ && has_signal(job_.program.policy)) {
      result_.changes.push_back({time, aspects});
    }
    aspects_ = aspects;
    crowd_.decide(has_signal(job_.program.policy) ? &controller_ : nullptr);
    note_yields();
    const signals::Aspects& shown = rules_.update(time, aspects, observer_.users());
    if (shown == shown_) return;
    shown_ = shown;
    libsumo::TrafficLight::setRedYellowGreenState(signal_id, state_of(shown));
    if (!job_.program.continuous) result_.shown.push_back({time, shown});
  }

  void note_yields() {
    for (std::vector<signals::RoadUser>& lane : observer_.users()) {
      for (signals::RoadUser& user : lane) {
        const auto yield = crowd_.yields().find(user.id);
        if (yield == crowd_.yields().end() || !yield->second.has_to_stop) continue;
        user.held_at = yield->second.stand;
      }
    }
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

  /// For people, behind those who wait for them inside the junction, or at a line that has to stay green.
  void brake_those_held() {
    for (const std::size_t index : std::exchange(braked_, {})) {
      if (const Trip* trip = tracker_.trip_on_road(index)) libsumo::Vehicle::setSpeed(trip->id, -1);  // its own again
    }
    const double step = job_.program.settings.step;
    std::map<std::size_t, double> limits;
    const auto brake = [&](const signals::RoadUser& user, double speed) {
      double& limit = limits.try_emplace(user.id, speed).first->second;
      limit = std::min(limit, speed);
      if (limit_speed(tracker_.trip_on_road(user.id)->id, user, limit, step)) braked_.push_back(user.id);
    };
    for (const auto& [index, yield] : crowd_.yields()) {
      brake(yield.user, signals::speed_to_stop(yield.user, yield.stand, step));
    }
    for (const signals::RoadUser* user : rules_.held_on_green()) {
      brake(*user, signals::speed_to_stop(*user, job_.geometry.links[user->link].stopping_place(), step));
    }
    if (job_.people.crosswalks.empty()) return;
    for (const std::vector<signals::RoadUser>& lane : observer_.users()) {
      bool has_yield = false;
      for (auto leader = lane.begin(); leader != lane.end(); ++leader) {
        const auto yield = crowd_.yields().find(leader->id);
        has_yield |= yield != crowd_.yields().end() && yield->second.stand > 0;
        if (leader->position <= 0 && !has_yield) break;
        for (auto user = leader + 1; user != lane.end(); ++user) {
          if (has_yield || leader->is_standing() || user->link != leader->link)
            brake(*user, speed_off_tail(*user, *leader));
        }
      }
    }
  }

  /// By their bodies. A leader may stop anywhere on a bend for people, with its tail swung out, and SUMO takes paths
  /// that share a straight over a crossing to part too soon.
  double speed_off_tail(const signals::RoadUser& user, const signals::RoadUser& leader) {
    const signals::ConflictArea& area = rules_.areas().between(user.place(), leader.place());
    const std::vector<signals::ConflictArea> stretches = signals::shared_stretches(area);
    if (stretches.empty() || leader.position <= user.position || user.position > stretches.front().back().at) {
      return std::numeric_limits<double>::infinity();
    }
    return signals::speed_behind(stretches.front(), user, leader, job_.program.settings.step);
  }

  const Job& job_;
  Tracker tracker_;
  Feeder feeder_;
  signals::PriorityRules rules_;
  Observer observer_;
  signals::Controller controller_;
  Crowd crowd_;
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
  for (const auto& options : {options_of(job), walking_options(job.people)}) {
    for (const auto& [option, value] : options) arguments.insert(arguments.end(), {"--" + option, value});
  }
  libsumo::Simulation::load(arguments);
  JobResult result = job.program.policy == SignalPolicy::roundabout ? run_roundabout(job) : JobRun(job).to_end();
  libsumo::Simulation::close();
  return result;
}

}  // namespace lanefree::sumo
