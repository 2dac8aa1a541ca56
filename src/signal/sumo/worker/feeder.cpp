#include "signal/sumo/worker/feeder.hpp"

#include <libsumo/Vehicle.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <string>

namespace lanefree::sumo {

Feeder::Feeder(const Job& job, Tracker& tracker)
    : stream_(job.stream),
      links_(job.program.layout.links),
      geometry_(job.geometry),
      step_(job.program.settings.step),
      tracker_(tracker),
      lanes_(tracker.queues().lanes().size()) {
  for (const std::vector<LaneChoice>& lane_choices : stream_.choices) {
    for (const LaneChoice& option : lane_choices)
      lead_ = std::max(lead_, stream_.feeder / option.trip.performance.entry_speed);
  }
}

void Feeder::feed(double time) {
  const auto is_due = [&](std::size_t arrival, double within) {
    return arrival < stream_.arrivals.size() && stream_.arrivals[arrival].time <= time + within;
  };
  while (is_due(chosen_.size(), lead_ + step_)) choose_lane(chosen_.size());
  while (is_due(joined_, step_)) join_queue(joined_++);
  for (Lane& lane : lanes_) {
    if (!lane.outside.empty()) insert_next(lane, time);
  }
}

/// The lane with the fewest vehicles yet to clear the junction, and of those the first. A turn that will hold its lane
/// up counts as several.
void Feeder::choose_lane(std::size_t arrival) {
  const auto ahead = [&](const LaneChoice& option) {
    const auto add = [&](double sum, std::size_t other) { return sum + chosen_[other]->equivalent; };
    const std::deque<std::size_t>& inside = tracker_.file_from(lane_of(option));
    const std::deque<std::size_t>& outside = lanes_[lane_of(option)].outside;
    return std::accumulate(inside.begin(), inside.end(), std::accumulate(outside.begin(), outside.end(), 0.0, add),
                           add);
  };
  const LaneChoice& option = *std::ranges::min_element(stream_.choices[stream_.arrivals[arrival].choice], {}, ahead);
  chosen_.push_back(&option);
  lanes_[lane_of(option)].outside.push_back(arrival);
}

void Feeder::join_queue(std::size_t arrival) {
  const Trip& trip = chosen_[arrival]->trip;
  tracker_.queues().join({arrival, trip.link, trip.headway});
}

Driver Feeder::driver_of(std::size_t arrival) const {
  Driver driver = stream_.kinds[stream_.arrivals[arrival].kind].driver;
  driver.time_gap = std::max(driver.time_gap * chosen_[arrival]->time_gap_scale, step_);
  return driver;
}

/// The farthest position at which the arrival could keep up with the tail, after the coming step.
double Feeder::room_behind(const Tail& tail, std::size_t arrival) const {
  constexpr double anywhere = std::numeric_limits<double>::infinity();
  const Trip* on_road = tracker_.trip_on_road(tail.arrival);
  if (on_road == nullptr) return tracker_.is_waiting_to_depart(tail.arrival) ? -anywhere : anywhere;
  const signals::Performance& own = chosen_[arrival]->trip.performance;
  const signals::Performance& ahead = chosen_[tail.arrival]->trip.performance;
  const Driver driver = driver_of(arrival);
  const double tail_speed = libsumo::Vehicle::getSpeed(on_road->id);
  const double tail_back =
      tail.departure + libsumo::Vehicle::getDistance(on_road->id) + tail_speed * step_ - ahead.length;
  const double speed = std::min(tail_speed, own.entry_speed);
  const double tail_braking = std::max(own.deceleration, ahead.deceleration);
  const double longer_stop = speed * speed / 2 * (1 / own.deceleration - 1 / tail_braking);
  constexpr double rounding = 0.01;  // m; SUMO refuses a vehicle that is a hair inside its standstill gap
  return tail_back - driver.standstill_gap - speed * driver.time_gap - longer_stop - rounding;
}

/// m before the gate from which it can stop at the line. On a short, fast leg a run's first arrivals are due nearer.
double Feeder::room_to_stop(const LaneChoice& option) const {
  const signals::Performance& own = option.trip.performance;
  constexpr double reaction = 1.0;  // s
  const double stopping = own.entry_speed * (reaction + own.entry_speed / (2 * own.deceleration));
  return std::clamp(stopping + geometry_.links[option.trip.link].setback - option.trip.to_line, 0.0, stream_.feeder);
}

void Feeder::insert_next(Lane& lane, double time) {
  const std::size_t arrival = lane.outside.front();
  const Due& due = stream_.arrivals[arrival];
  const LaneChoice& option = *chosen_[arrival];
  double before_gate = std::max((due.time - time) * option.trip.performance.entry_speed, room_to_stop(option));
  if (before_gate > stream_.feeder) return;
  if (lane.tail) before_gate = std::max(before_gate, option.gate - room_behind(*lane.tail, arrival));
  if (before_gate > stream_.feeder) return;

  Trip trip = option.trip;
  trip.id = std::to_string(arrival);
  trip.performance.driver = driver_of(arrival);
  trip.to_arm = before_gate;
  trip.to_line += before_gate;
  const std::string type = type_id(stream_.kinds[due.kind], geometry_.links[trip.link].setback);
  // "max" is the highest speed that is safe there.
  libsumo::Vehicle::add(trip.id, option.route, type, "now", std::to_string(option.lane),
                        std::to_string(option.gate - before_gate), "max", "current", std::to_string(option.removal));
  libsumo::Vehicle::setMaxSpeed(trip.id, trip.performance.entry_speed);
  libsumo::Vehicle::setTau(trip.id, trip.performance.driver.time_gap);
  libsumo::Vehicle::setSpeedFactor(trip.id, option.speed_factor);
  tracker_.follow(arrival, std::move(trip));
  lane.tail = {arrival, option.gate - before_gate};
  lane.outside.pop_front();
}

}  // namespace lanefree::sumo
