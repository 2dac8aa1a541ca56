#include "signal/sumo/worker/crowd.hpp"

#include <libsumo/Person.h>
#include <libsumo/Simulation.h>
#include <libsumo/Vehicle.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "geometry/vector.hpp"
#include "signal/sumo/footways.hpp"

namespace lanefree::sumo {

Crowd::Crowd(const Job& job, Tracker& tracker)
    : job_(job),
      tracker_(tracker),
      rules_(job.geometry, job.program.layout.links, job.people.crosswalks, job.program.policy, job.people.margin),
      poses_(job.stream.arrivals.size()),
      result_{.walks = std::vector<Passage>(job.people.arrivals.size()),
              .lights = std::vector<std::vector<LightChange>>(job.people.crosswalks.size())} {
  if (job.people.keeps_motions) result_.vehicles.resize(job.stream.arrivals.size());
  if (job.people.keeps_motions || job.recording.every > 0) result_.people.resize(job.people.arrivals.size());
}

void Crowd::look(int step) {
  if (job_.people.crosswalks.empty()) return;
  step_ = step;
  time_ = step * job_.program.settings.step;
  bodies_.clear();
  read_vehicles();
  read_people();
  watch_.judge(bodies_, job_.program.settings.step);
}

void Crowd::keep(Motion& motion, const Pose& pose, double speed) const {
  if (motion.states.empty()) motion.first_step = step_;
  motion.states.push_back({pose.x, pose.y, pose.heading, speed});
}

void Crowd::read_vehicles() {
  users_.clear();
  for (const std::size_t index : tracker_.on_road()) {
    const Trip& trip = *tracker_.trip_on_road(index);
    // At a roundabout, a trip's line is its give-way line.
    const bool at_ring = job_.program.policy == SignalPolicy::roundabout;
    const double line = at_ring ? job_.geometry.links[trip.link].waiting_point : 0.0;
    const double speed = libsumo::Vehicle::getSpeed(trip.id);
    users_.push_back(
        {index, trip.link, libsumo::Vehicle::getDistance(trip.id) - trip.to_line + line, speed, trip.performance});
    const TripResult& result = tracker_.results()[index];
    if (!result.entry_time || result.finish_time) continue;

    const signals::Body& body = job_.geometry.bodies[trip.performance.body];
    const libsumo::TraCIPosition front = libsumo::Vehicle::getPosition(trip.id);
    std::optional<Pose>& last = poses_[index];
    const Pose pose = centre_pose({front.x, front.y, libsumo::Vehicle::getAngle(trip.id)}, body.length,
                                  last.value_or(Pose()).heading);
    bodies_.push_back({index, job_.people.drivers, body, last.value_or(pose), pose});
    last = pose;
    if (!result_.vehicles.empty()) keep(result_.vehicles[index], pose, speed);
  }
}

void Crowd::read_people() {
  const People& people = job_.people;
  for (const std::string& id : libsumo::Simulation::getArrivedPersonIDList()) {
    const std::size_t index = std::stoul(id);
    result_.walks[index].left = time_;
    present_.erase(index);
  }
  for (; next_ < people.arrivals.size() && people.arrivals[next_].time <= time_; ++next_) {
    const Pedestrian& person = people.arrivals[next_];
    const auto crossing = std::ranges::find(people.crosswalks, person.leg, &Crosswalk::leg) - people.crosswalks.begin();
    present_[next_].walker = {static_cast<int>(crossing), person.from_right, person.speed, 0.0, -pedestrian_size / 2};
  }
  is_moving_ = false;
  for (auto& [index, person] : present_) {
    if (person.walker.on_road) read_person(index, person);
  }
}

/// SUMO gives a person's front. Those whom it has yet to find room for stay at the kerb, and have not stepped off.
void Crowd::read_person(std::size_t index, Person& person) {
  signals::Walker& walker = person.walker;
  const Crosswalk& crosswalk = job_.people.crosswalks[walker.crossing];
  const Point way = (walker.from_right ? 1.0 : -1.0) * crosswalk.across;
  const libsumo::TraCIPosition front = libsumo::Person::getPosition(std::to_string(index));
  const Point centre = Point{front.x, front.y} - pedestrian_size / 2 * way;
  const double walked = dot(centre - crosswalk.start, way) + (walker.from_right ? 0.0 : crosswalk.length);
  const double step = job_.program.settings.step;
  walker.pace = (walked - std::exchange(walker.walked, walked)) / step;
  constexpr double standing = 0.01;  // m/s
  is_moving_ |= walker.pace > standing;

  const Pose pose{centre.x, centre.y, std::atan2(way.y, way.x)};
  const Pose last = std::exchange(person.pose, pose).value_or(pose);
  std::optional<double>& entered = result_.walks[index].entered;
  if (!entered && walker.pace <= standing) return;
  if (!entered) entered = std::max(time_ - step, job_.people.arrivals[index].time);
  bodies_.push_back({poses_.size() + index, RoadUserKind::pedestrian, {pedestrian_size, pedestrian_size}, last, pose});
  if (!result_.people.empty()) keep(result_.people[index], pose, std::max(walker.pace, 0.0));
}

void Crowd::press_buttons(signals::Controller& controller) const {
  for (const auto& [index, person] : present_) {
    if (!person.ready) controller.call_crossing(job_.people.arrivals[index].leg);
  }
}

/// Someone who has seen a walk signal goes, unless vehicles keep them on the kerb until the clearance is over.
void Crowd::watch_signals(const signals::Controller& controller) {
  for (std::size_t crossing = 0; crossing < result_.lights.size(); ++crossing) {
    const Light light = controller.walk_signal(job_.people.crosswalks[crossing].leg);
    std::vector<LightChange>& changes = result_.lights[crossing];
    if (changes.empty() || changes.back().light != light) changes.push_back({time_, light});
  }
  for (auto& [index, person] : present_) {
    const Light light = result_.lights[person.walker.crossing].back().light;
    if (!person.ready && light == Light::green) person.ready = time_ + job_.people.arrivals[index].start_up;
    if (!person.walker.on_road && light == Light::red) person.ready.reset();
  }
}

void Crowd::decide(const signals::Controller* controller) {
  if (controller != nullptr) watch_signals(*controller);
  if (present_.empty() && yields().empty()) return;
  const auto is_ready = [&](const Person& person) {
    return controller == nullptr || (person.ready && *person.ready <= time_);
  };
  std::vector<signals::Walker*> walkers;
  for (auto& [index, person] : present_) {
    if (is_ready(person)) walkers.push_back(&person.walker);
  }
  rules_.update(users_, walkers);
  for (auto& [index, person] : present_) {
    if (is_ready(person)) direct(index, person);
  }
}

void Crowd::direct(std::size_t index, Person& person) const {
  signals::Walker& walker = person.walker;
  const std::string id = std::to_string(index);
  if (walker.on_road && person.is_halted == walker.goes) {
    person.is_halted = !walker.goes;
    libsumo::Person::setSpeed(id, walker.goes ? walker.speed : 0.0);
  }
  if (walker.on_road || !walker.goes) return;
  walker.on_road = true;
  const double end = job_.people.crosswalks[walker.crossing].length + 2 * pedestrian_size;
  const std::string edge = crossing_edge(walker.crossing);
  libsumo::Person::add(id, edge, walker.from_right ? pedestrian_size : end - pedestrian_size, libsumo::DEPARTFLAG_NOW,
                       person_type);
  constexpr double rounding = 0.001;  // m of the lane's length
  libsumo::Person::appendWalkingStage(id, {edge}, walker.from_right ? end - rounding : 0.0, -1, walker.speed);
}

PeopleResult Crowd::finish() {
  result_.findings = watch_.findings();
  return std::move(result_);
}

}  // namespace lanefree::sumo
