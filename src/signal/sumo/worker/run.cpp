#include "signal/sumo/worker/run.hpp"

#include <libsumo/Simulation.h>
#include <libsumo/TrafficLight.h>
#include <libsumo/Vehicle.h>

#include <algorithm>
#include <set>

#include "signal/sumo/descriptor.hpp"
#include "signal/sumo/worker/feeder.hpp"
#include "signal/sumo/worker/tracker.hpp"

namespace lanefree::sumo {
namespace {

class Run {
 public:
  explicit Run(const Job& job)
      : job_(job), tracker_(job), feeder_(job, tracker_), controller_(job.program, traffic_at(0.0)) {}

  JobResult to_end() {
    show(0.0);
    bool feeding = job_.program.continuous;
    // SUMO's first step only puts the vehicles down, so it ends at time 0.
    for (int step = 0;; ++step) {
      const double time = step * job_.program.settings.step;
      if (feeding) feeder_.feed(time);
      libsumo::Simulation::step();
      note_collisions();
      tracker_.update(step, shown_);
      if (feeding && time >= job_.stream.duration) {
        feeding = false;
        tracker_.close_gates(job_.stream.duration);
      }
      const bool awaits_sample = !record(step);
      result_.end_time = time;
      if (!awaits_sample && (tracker_.gridlock() || (!feeding && tracker_.unfinished() == 0))) break;
      show(time);
      if (job_.program.policy == SignalPolicy::all_way_stop) break_tie(time);
    }
    result_.trips = std::move(tracker_.results());
    result_.collisions = static_cast<int>(collided_.size());
    result_.gridlock = tracker_.gridlock();
    return std::move(result_);
  }

 private:
  const signals::Traffic& traffic_at(double time) {
    tracker_.read_traffic(shown_, traffic_);
    if (job_.program.continuous) feeder_.measure(time, traffic_);
    return traffic_;
  }

  void show(double time) {
    const signals::Aspects& aspects = controller_.update(time, traffic_at(time));
    if (aspects == shown_) return;
    shown_ = aspects;
    if (job_.program.policy == SignalPolicy::all_way_stop) return;
    libsumo::TrafficLight::setRedYellowGreenState(signal_id, state_of(aspects));
    result_.changes.push_back({time, aspects});
  }

  /// In SUMO 1.15, drivers who stop at an all-way stop in the same step can wait for each other for ever. When no one
  /// has gone for a while, the first of those who have waited longest is waved on.
  void break_tie(double time) {
    constexpr double patience = 4.0;  // s
    if (time < tracker_.last_line_time() + patience) return;
    const std::string* first = nullptr;
    double longest = patience / 2;
    for (const auto& lane : tracker_.queues().lanes()) {
      const std::string* id = lane.empty() ? nullptr : tracker_.id_on_road(lane.front().vehicle);
      const double waited = id != nullptr ? libsumo::Vehicle::getWaitingTime(*id) : 0.0;
      if (waited <= longest) continue;
      first = id;
      longest = waited;
    }
    // Every rule but the right of way of those who are not in the junction yet.
    constexpr int waved_on = 0b10111;
    if (first != nullptr) libsumo::Vehicle::setSpeedMode(*first, waved_on);
  }

  void note_collisions() {
    for (const auto& collision : libsumo::Simulation::getCollisions()) {
      collided_.insert(std::minmax(collision.collider, collision.victim));
    }
  }

  /// False between two samples, where a run must not end.
  bool record(int step) {
    const Recording& recording = job_.recording;
    if (recording.every == 0 || step < recording.first || step > recording.last) return true;
    if ((step - recording.first) % recording.every != 0) return false;
    tracker_.record((step - recording.first) / recording.every);
    return true;
  }

  const Job& job_;
  Tracker tracker_;
  Feeder feeder_;
  signals::Aspects shown_;
  signals::Traffic traffic_;
  signals::Controller controller_;
  JobResult result_;
  std::set<std::pair<std::string, std::string>> collided_;
};

}  // namespace

JobResult run_job(const Job& job) {
  const Descriptor net = memory_file(job.net);
  const Descriptor routes = memory_file(job.routes);
  std::vector<std::string> arguments = {"--net-file=" + net.path(), "--route-files=" + routes.path(), "--no-warnings"};
  for (const auto& [option, value] : options_of(job)) arguments.insert(arguments.end(), {"--" + option, value});
  libsumo::Simulation::load(arguments);
  JobResult result = Run(job).to_end();
  libsumo::Simulation::close();
  return result;
}

}  // namespace lanefree::sumo
