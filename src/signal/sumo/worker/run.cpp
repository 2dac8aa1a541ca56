#include "signal/sumo/worker/run.hpp"

#include <libsumo/Simulation.h>
#include <libsumo/TrafficLight.h>
#include <libsumo/Vehicle.h>

#include <algorithm>
#include <map>
#include <set>

#include "signal/sumo/descriptor.hpp"

namespace lanefree::sumo {
namespace {

/// It is gridlock when all the unfinished vehicles together cover less than this in that long a time of green.
constexpr double gridlock_metres = 0.5;
constexpr double gridlock_seconds = 60.0;

/// Time at red counts this much: no red that the settings allow adds up to gridlock, but an endless one does.
constexpr double red_weight = 0.01;

/// How far a trip has got.
struct Progress {
  bool on_road = false;
  double driven = 0.0;              ///< m
  std::optional<double> to_finish;  ///< m from its departure; known once it is on its exit edge
};

class Run {
 public:
  explicit Run(const Job& job)
      : job_(job),
        step_(job.program.settings.step),
        traffic_(starting_traffic(job)),
        controller_(job.program, traffic_),
        progress_(job.trips.size()),
        result_{.trips = std::vector<TripResult>(job.trips.size())} {
    for (std::size_t index = 0; index < job.trips.size(); ++index) index_of_[job.trips[index].id] = index;
  }

  JobResult to_end() {
    show(0.0);
    // SUMO's first step only puts the vehicles down, so it ends at time 0.
    for (int steps = 0;; ++steps) {
      libsumo::Simulation::step();
      result_.end_time = steps * step_;
      note_comings_and_goings();
      note_collisions();
      watch_trips();
      const bool on_sample = job_.record_every == 0 || steps % job_.record_every == 0;
      if (on_sample && job_.record_every > 0) record(steps / job_.record_every);
      if (on_sample && (finished_ == job_.trips.size() || stalled_ >= gridlock_seconds)) break;
      show(result_.end_time);
      note_stalling();
    }
    result_.collisions = static_cast<int>(collided_.size());
    return std::move(result_);
  }

 private:
  void show(double time) {
    const signals::Aspects& aspects = controller_.update(time, traffic_);
    if (!result_.changes.empty() && aspects == shown()) return;
    libsumo::TrafficLight::setRedYellowGreenState(signal_id, state_of(aspects));
    result_.changes.push_back({time, aspects});
  }

  const signals::Aspects& shown() const { return result_.changes.back().aspects; }

  void note_comings_and_goings() {
    for (const std::string& id : libsumo::Simulation::getDepartedIDList()) progress_[index_of_.at(id)].on_road = true;
    for (const std::string& id : libsumo::Simulation::getArrivedIDList()) progress_[index_of_.at(id)].on_road = false;
  }

  void note_collisions() {
    for (const auto& collision : libsumo::Simulation::getCollisions()) {
      collided_.insert(std::minmax(collision.collider, collision.victim));
    }
  }

  void watch_trips() {
    std::ranges::fill(traffic_, signals::LinkTraffic{});
    for (std::size_t index = 0; index < job_.trips.size(); ++index) {
      const Trip& trip = job_.trips[index];
      Progress& progress = progress_[index];
      TripResult& outcome = result_.trips[index];
      if (progress.on_road && !outcome.finish_time) follow(trip, progress, outcome);
      signals::LinkTraffic& link = traffic_[trip.link];
      if (outcome.line_time) {
        link.outgoing += progress.on_road ? 1 : 0;
        continue;
      }
      ++link.incoming;
      link.green_needed += trip.headway;
      if (progress.on_road && signals::is_yellow(shown()[trip.link])) {
        const double speed = libsumo::Vehicle::getSpeed(trip.id);
        link.cannot_stop |= speed * speed > 2 * trip.deceleration * (trip.to_line - progress.driven);
      }
    }
  }

  void follow(const Trip& trip, Progress& progress, TripResult& outcome) {
    const double before = std::exchange(progress.driven, libsumo::Vehicle::getDistance(trip.id));
    const double now = progress.driven;
    const auto time_at = [&](double mark) { return result_.end_time - step_ * (now - mark) / (now - before); };
    driven_since_stall_ += now - before;
    outcome.entered = now >= trip.to_arm;
    if (now <= trip.to_line) return;
    if (!outcome.line_time) outcome.line_time = time_at(trip.to_line);
    if (!progress.to_finish && libsumo::Vehicle::getRoadID(trip.id) == trip.exit_edge) {
      progress.to_finish = now - libsumo::Vehicle::getLanePosition(trip.id) + trip.finish;
    }
    if (progress.to_finish && now > *progress.to_finish) {
      outcome.finish_time = time_at(*progress.to_finish);
      ++finished_;
    }
  }

  void record(int sample) {
    for (std::size_t index = 0; index < job_.trips.size(); ++index) {
      TripResult& outcome = result_.trips[index];
      if (!progress_[index].on_road || !outcome.entered) continue;
      if (outcome.samples.empty()) outcome.first_sample = sample;
      const std::string& id = job_.trips[index].id;
      const libsumo::TraCIPosition front = libsumo::Vehicle::getPosition(id);
      outcome.samples.push_back({front.x, front.y, libsumo::Vehicle::getAngle(id), libsumo::Vehicle::getSpeed(id)});
    }
  }

  void note_stalling() {
    const bool all_past = std::ranges::none_of(traffic_, [](const auto& link) { return link.incoming > 0; });
    if (driven_since_stall_ > gridlock_metres) {
      driven_since_stall_ = 0.0;
      stalled_ = 0.0;
    } else {
      stalled_ += all_past || signals::has_demand(shown(), traffic_) ? step_ : red_weight * step_;
    }
  }

  const Job& job_;
  double step_;
  signals::Traffic traffic_;
  signals::Controller controller_;
  std::vector<Progress> progress_;
  JobResult result_;
  std::map<std::string, std::size_t> index_of_;
  std::set<std::pair<std::string, std::string>> collided_;
  std::size_t finished_ = 0;
  double stalled_ = 0.0;             ///< s
  double driven_since_stall_ = 0.0;  ///< m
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
