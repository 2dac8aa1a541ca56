#include "signal/sumo/worker/feeder.hpp"

#include <libsumo/Vehicle.h>

#include <algorithm>
#include <limits>
#include <string>

namespace lanefree::sumo {

Feeder::Feeder(const Job& job, Tracker& tracker)
    : stream_(job.stream),
      links_(job.program.layout.links),
      step_(job.program.settings.step),
      tracker_(tracker),
      meter_(stream_.known_ratios),
      lanes_(tracker.queues().lanes().size()) {
  for (const std::vector<Course>& courses : stream_.choices) {
    for (const Course& course : courses) lead_ = std::max(lead_, stream_.feeder / course.trip.entry_speed);
  }
}

void Feeder::feed(double time) {
  const auto is_due = [&](std::size_t arrival, double within) {
    return arrival < stream_.arrivals.size() && stream_.arrivals[arrival].time <= time + within;
  };
  while (is_due(courses_.size(), lead_ + step_)) choose_lane(courses_.size());
  while (is_due(joined_, step_)) join_queue(joined_++);
  for (Lane& lane : lanes_) {
    if (!lane.outside.empty()) insert_next(lane, time);
  }
}

/// The lane with the fewest vehicles before the line, and of those the first.
void Feeder::choose_lane(std::size_t arrival) {
  const auto ahead = [&](const Course& course) {
    return tracker_.queues().lanes()[lane_of(course)].size() + lanes_[lane_of(course)].expected;
  };
  const Course& course = *std::ranges::min_element(stream_.choices[stream_.arrivals[arrival].choice], {}, ahead);
  courses_.push_back(&course);
  lanes_[lane_of(course)].outside.push_back(arrival);
  ++lanes_[lane_of(course)].expected;
}

void Feeder::join_queue(std::size_t arrival) {
  const Trip& trip = courses_[arrival]->trip;
  --lanes_[lane_of(*courses_[arrival])].expected;
  tracker_.queues().join({arrival, trip.link, trip.headway});
  meter_.count(stream_.arrivals[arrival].time, trip.link, trip.headway);
}

/// The farthest position at which the arrival could keep up with the tail, after the coming step.
double Feeder::room_behind(const Tail& tail, std::size_t arrival) const {
  constexpr double anywhere = std::numeric_limits<double>::infinity();
  const std::string* id = tracker_.id_on_road(tail.arrival);
  if (id == nullptr) return tracker_.is_waiting_to_depart(tail.arrival) ? -anywhere : anywhere;
  const Trip& trip = courses_[arrival]->trip;
  const Kind& kind = stream_.kinds[stream_.arrivals[arrival].kind];
  const double tail_speed = libsumo::Vehicle::getSpeed(*id);
  const double tail_back = tail.departure + libsumo::Vehicle::getDistance(*id) + tail_speed * step_ -
                           stream_.kinds[stream_.arrivals[tail.arrival].kind].length;
  const double speed = std::min(tail_speed, trip.entry_speed);
  const double tail_braking = std::max(trip.deceleration, courses_[tail.arrival]->trip.deceleration);
  const double longer_stop = speed * speed / 2 * (1 / trip.deceleration - 1 / tail_braking);
  constexpr double rounding = 0.01;  // m; SUMO refuses a vehicle that is a hair inside its standstill gap
  return tail_back - kind.standstill_gap - speed * kind.time_gap - longer_stop - rounding;
}

void Feeder::insert_next(Lane& lane, double time) {
  const std::size_t arrival = lane.outside.front();
  const Due& due = stream_.arrivals[arrival];
  const Course& course = *courses_[arrival];
  double before_gate = std::max(0.0, due.time - time) * course.trip.entry_speed;
  if (before_gate > stream_.feeder) return;
  if (lane.tail) before_gate = std::max(before_gate, course.gate - room_behind(*lane.tail, arrival));
  if (before_gate > stream_.feeder) return;

  Trip trip = course.trip;
  trip.id = std::to_string(arrival);
  trip.to_arm = before_gate;
  trip.to_line += before_gate;
  // "max" is the highest speed that is safe there.
  libsumo::Vehicle::add(trip.id, course.route, stream_.kinds[due.kind].id, "now", std::to_string(course.lane),
                        std::to_string(course.gate - before_gate), "max", "current", std::to_string(course.removal));
  libsumo::Vehicle::setMaxSpeed(trip.id, trip.entry_speed);
  libsumo::Vehicle::setSpeedFactor(trip.id, course.speed_factor);
  tracker_.follow(arrival, std::move(trip));
  lane.tail = {arrival, course.gate - before_gate};
  lane.outside.pop_front();
}

}  // namespace lanefree::sumo
