#include "verify/pedestrian_check.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/wording.hpp"
#include "geometry/vector.hpp"
#include "model/crossings.hpp"
#include "model/limits.hpp"
#include "verify/gap_check.hpp"
#include "verify/shape_check.hpp"

namespace lanefree::verifier {
namespace {

constexpr double longest_walk = 1000.0;  // s
constexpr double fastest_walk = 10.0;    // m/s
constexpr double latest_walk = 1e7;      // s

/// Empty if it can be checked.
std::string walk_flaw(const Walk& walk) {
  const double seconds = walk.end - walk.start;
  if (!(walk.start >= 0 && walk.start <= latest_walk && seconds > 0 && seconds <= longest_walk)) {
    return fmt::format("walks from {} s to {} s; a walk starts from 0 to {:.0f} s, and takes up to {} s", walk.start,
                       walk.end, latest_walk, longest_walk);
  }
  if (!(norm(walk.from) <= limits::coordinate)) return "sets off too far from the junction";
  const double speed = norm(walk.to - walk.from) / seconds;
  return speed <= fastest_walk ? "" : fmt::format("walks at {:.3g} m/s; the most is {} m/s", speed, fastest_walk);
}

/// As a vehicle that never steers, on tyres so soft that it needs few integration steps.
Sweep walk_sweep(const Walk& walk) {
  const Pose pose = pose_on(walk, walk.start);
  const State start{
      .speed = norm(walk.to - walk.from) / (walk.end - walk.start), .x = pose.x, .y = pose.y, .heading = pose.heading};
  const VehicleType body{
      .length = pedestrian_size, .width = pedestrian_size, .front_stiffness = 1.0, .rear_stiffness = 1.0};
  return sweep_of(excerpt(walk.id), drive_track({body}, start, {.times = {walk.start, walk.end}, .controls = {{}}}));
}

}  // namespace

void PedestrianCheck::add(const Walk& walk, const std::list<Sweep>& vehicles, std::vector<Fault>& faults) {
  if (const std::string flaw = walk_flaw(walk); !flaw.empty()) return faults.push_back(shape_fault(walk.id, flaw));
  forget_before(walk.start);
  if (std::ssize(walking_) >= limits::vehicles) {
    return faults.push_back(shape_fault(
        walk.id, fmt::format("makes more than {} people on the road at once, too many to check", limits::vehicles)));
  }
  check(walking_.emplace_back(walk_sweep(walk)), vehicles, faults);
}

void PedestrianCheck::check_vehicle(const Sweep& vehicle, std::vector<Fault>& faults) {
  forget_before(vehicle.times.front());
  check(vehicle, walking_, faults);
}

void PedestrianCheck::forget_before(double time) {
  walking_.remove_if([&](const Sweep& person) { return person.times.back() + scenario_.safety.time_gap < time; });
}

void PedestrianCheck::check(const Sweep& one, const std::list<Sweep>& others, std::vector<Fault>& faults) {
  if (others.empty()) return;
  std::vector<Hazard> hazards;
  for (const Sweep& other : others) {
    hazards.push_back(vehicle_hazard(scenario_, other));
    hazards.back().with_pedestrian = true;
  }
  long budget = gap_budget / 20;
  const GapFindings found = check_gaps({.vehicle_margin = scenario_.crossings.margin}, one, hazards,
                                       least_gap_.value_or(std::numeric_limits<double>::infinity()), budget);
  faults.insert(faults.end(), found.faults.begin(), found.faults.end());
  if (std::isfinite(found.least_gap)) least_gap_ = found.least_gap;
}

}  // namespace lanefree::verifier
