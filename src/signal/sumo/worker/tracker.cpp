#include "signal/sumo/worker/tracker.hpp"

#include <libsumo/Simulation.h>
#include <libsumo/Vehicle.h>

#include <algorithm>
#include <utility>

namespace lanefree::sumo {

bool Tracker::Stall::is_gridlock_after(double driven, double time, bool free_to_go) {
  // It is gridlock to cover less than this in that long a time.
  constexpr double gridlock_metres = 0.5;
  constexpr double gridlock_seconds = 60.0;
  // Time held by the signal counts this much: no red that the settings allow adds up to gridlock, but an endless one
  // does.
  constexpr double held_weight = 0.01;
  metres += driven;
  seconds += free_to_go ? time : held_weight * time;
  if (metres > gridlock_metres) *this = {};
  return seconds >= gridlock_seconds;
}

Tracker::Tracker(const Job& job)
    : program_(job.program),
      recording_(job.recording),
      queues_(starting_queues(job)),
      files_(queues_.lanes().size()),
      results_(job.trips.size() + job.stream.arrivals.size()) {
  for (const auto& lane : queues_.lanes()) {
    for (const signals::Queues::Member& member : lane) follow(member.vehicle, job.trips[member.vehicle]);
  }
}

void Tracker::follow(std::size_t index, Trip trip) {
  index_of_[trip.id] = index;
  files_[program_.layout.links[trip.link].from_lane].push_back(index);
  followed_[index] = {std::move(trip)};
  ++unfinished_;
}

void Tracker::update(int step, const signals::Aspects& shown, bool people_hold_traffic) {
  note_comings_and_goings(step);
  double driven = 0.0;
  for (auto& [index, vehicle] : followed_) {
    if (!vehicle.on_road || step < vehicle.next_look || results_[index].finish_time) continue;
    const double before = std::exchange(vehicle.driven, libsumo::Vehicle::getDistance(vehicle.trip.id));
    const double time = (step - std::exchange(vehicle.last_look, step)) * program_.settings.step;
    driven += vehicle.driven - before;
    pass_marks(index, vehicle, before, step);
    vehicle.next_look = step + steps_to_next_mark(vehicle, results_[index]);
    // Other lanes may flow past a few vehicles that are locked together inside the junction.
    if (results_[index].line_time) {
      const bool free_to_go = !people_hold_traffic && !lane_gives_way(vehicle.trip.link, shown);
      gridlock_ |= vehicle.stall.is_gridlock_after(vehicle.driven - before, time, free_to_go);
    }
  }
  if (unfinished_ == 0) return;
  const bool all_past = std::ranges::all_of(queues_.lanes(), [](const auto& lane) { return lane.empty(); });
  const bool free_to_go = all_past || !has_signal(program_.policy) || signals::has_demand(shown, queues_.traffic());
  gridlock_ |= stall_.is_gridlock_after(driven, program_.settings.step, free_to_go && !people_hold_traffic);
}

void Tracker::note_comings_and_goings(int step) {
  for (const std::string& id : libsumo::Simulation::getDepartedIDList()) {
    Followed& vehicle = followed_.at(index_of_.at(id));
    vehicle.on_road = true;
    vehicle.last_look = step;
  }
  for (const std::string& id : libsumo::Simulation::getArrivedIDList()) {
    const auto known = index_of_.find(id);
    if (known == index_of_.end()) continue;  // we took it out ourselves
    followed_.erase(known->second);
    index_of_.erase(known);
  }
}

/// A mark is only ever passed between looks that are one step apart.
void Tracker::pass_marks(std::size_t index, Followed& vehicle, double before, int step) {
  const Trip& trip = vehicle.trip;
  TripResult& result = results_[index];
  const double now = vehicle.driven;
  const double length = program_.settings.step;
  const auto time_at = [&](double mark) {
    return length * (step - (now > before ? (now - mark) / (now - before) : 0));
  };
  if (!result.entry_time && now >= trip.to_arm) result.entry_time = time_at(trip.to_arm);
  if (now <= trip.to_line) return;
  if (!result.line_time) {
    result.line_time = time_at(trip.to_line);
    result.line_speed = (now - before) / length;
    queues_.pass_line(index, trip.link);
    if (trip.exit_speed != trip.performance.entry_speed) libsumo::Vehicle::setMaxSpeed(trip.id, trip.exit_speed);
  }
  if (!vehicle.to_finish && libsumo::Vehicle::getRoadID(trip.id) == trip.exit_edge) {
    vehicle.to_finish = now - libsumo::Vehicle::getLanePosition(trip.id) + trip.finish;
  }
  if (vehicle.to_finish && now > *vehicle.to_finish) {
    result.finish_time = time_at(*vehicle.to_finish);
    --unfinished_;
  }
}

int Tracker::steps_to_next_mark(const Followed& vehicle, const TripResult& result) const {
  const Trip& trip = vehicle.trip;
  double mark = result.entry_time ? trip.to_line : trip.to_arm;
  // Until it is on its exit edge, all of that edge's part is still ahead of it.
  if (result.line_time) mark = vehicle.to_finish.value_or(vehicle.driven + trip.finish);
  const double longest_step = 1.001 * std::max(trip.performance.entry_speed, trip.exit_speed) * program_.settings.step;
  constexpr double longest_wait = 10.0;  // s, well short of gridlock's
  return static_cast<int>(
      std::clamp((mark - vehicle.driven) / longest_step, 1.0, longest_wait / program_.settings.step));
}

/// Those behind a driver who gives way inside the junction may have to wait there too.
bool Tracker::lane_gives_way(int link, const signals::Aspects& shown) const {
  if (program_.policy == SignalPolicy::all_way_stop || program_.policy == SignalPolicy::roundabout) return false;
  const std::vector<signals::Link>& links = program_.layout.links;
  for (std::size_t other = 0; other < links.size(); ++other) {
    if (links[other].from_lane == links[link].from_lane && shown[other] == signals::Aspect::give_way) return true;
  }
  return false;
}

void Tracker::close_gates(double time) {
  const auto is_outside = [&](std::size_t index) {
    const TripResult& result = results_[index];
    return !result.entry_time || *result.entry_time > time;
  };
  queues_.withdraw(is_outside);
  std::erase_if(followed_, [&](const auto& entry) {
    if (!is_outside(entry.first)) return false;
    libsumo::Vehicle::remove(entry.second.trip.id);
    index_of_.erase(entry.second.trip.id);
    results_[entry.first] = {};
    --unfinished_;
    return true;
  });
}

bool Tracker::record(int step) {
  if (recording_.every == 0 || step < recording_.first || step > recording_.last) return true;
  if ((step - recording_.first) % recording_.every != 0) return false;
  const int sample = (step - recording_.first) / recording_.every;
  for (const auto& [index, vehicle] : followed_) {
    TripResult& result = results_[index];
    if (!result.entry_time || (program_.continuous && result.finish_time)) continue;
    if (result.samples.empty()) result.first_sample = sample;
    const std::string& id = vehicle.trip.id;
    const libsumo::TraCIPosition front = libsumo::Vehicle::getPosition(id);
    result.samples.push_back({front.x, front.y, libsumo::Vehicle::getAngle(id), libsumo::Vehicle::getSpeed(id)});
  }
  return true;
}

bool Tracker::is_waiting_to_depart(std::size_t index) const {
  const auto found = followed_.find(index);
  return found != followed_.end() && !found->second.on_road;
}

std::vector<std::size_t> Tracker::on_road() const {
  std::vector<std::size_t> indices;
  for (const auto& [index, vehicle] : followed_) {
    if (vehicle.on_road) indices.push_back(index);
  }
  return indices;
}

const Trip* Tracker::trip_on_road(std::size_t index) const {
  const auto found = followed_.find(index);
  return found != followed_.end() && found->second.on_road ? &found->second.trip : nullptr;
}

}  // namespace lanefree::sumo
