#include "verify/gate_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/wording.hpp"
#include "geometry/polygon.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {
namespace {

Fault gate_fault(const std::string& id, double time, double excess, const std::string& reason) {
  return {Fault::Kind::gate, {id}, time, excess, fmt::format("{}: {}", id, reason)};
}

/// m from a lane's middle to the body's farthest corner, sideways.
double reach_across(const Pose& lane, const Pose& pose, const VehicleType& type) {
  double reach = 0.0;
  for (const Point corner : rectangle(pose, type.length, type.width)) {
    reach = std::max(reach, std::abs(cross(direction(lane.heading), corner - position(lane))));
  }
  return reach;
}

}  // namespace

GateCheck::GateCheck(const Scenario& scenario) : scenario_(scenario), road_(scenario.intersection) {
  for (int index = 0; index < std::ssize(road_.legs()); ++index) {
    const Leg& leg = road_.legs()[index];
    for (int lane = 0; lane < leg.lanes_in; ++lane) {
      gates_.push_back({index, lane, true, road_.incoming(index, lane, leg.length)});
    }
    for (int lane = 0; lane < leg.lanes_out; ++lane) {
      gates_.push_back({index, lane, false, road_.outgoing(index, lane, leg.length)});
    }
  }
}

double GateCheck::add(const Track& track, const Motion& motion, std::vector<Fault>& faults) {
  const std::optional<int> from = check_end(track.id, motion, true, faults);
  const std::optional<int> to = motion.ran_away ? std::nullopt : check_end(track.id, motion, false, faults);
  const std::optional<int> movement = from && to ? check_way(track, *from, *to, faults) : std::nullopt;
  settle_until(track.times.front(), faults);
  const VehicleType& type = motion.dynamics.type;
  return movement ? type_on(scenario_, road_, *movement, type).max_speed : type.max_speed;
}

std::vector<Fault> GateCheck::last_faults() const {
  std::vector<Fault> faults;
  GateCheck(*this).settle_until(std::numeric_limits<double>::infinity(), faults);
  return faults;
}

/// The nearest gate, if it is near enough to be the one that was meant.
std::optional<std::size_t> GateCheck::gate_at(Point centre, bool incoming) const {
  std::optional<std::size_t> nearest;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < gates_.size(); ++i) {
    const double distance = norm(centre - position(gates_[i].pose));
    if (gates_[i].incoming != incoming || distance >= least) continue;
    if (distance > 2 * road_.legs()[gates_[i].leg].lane_width) continue;
    least = distance;
    nearest = i;
  }
  return nearest;
}

std::string GateCheck::gate_name(const Gate& gate) const {
  return fmt::format("{} lane {} of leg {}", gate.incoming ? "enters by incoming" : "leaves by outgoing", gate.lane,
                     road_.legs()[gate.leg].name);
}

/// Returns the leg, if the vehicle is at one's far end.
std::optional<int> GateCheck::check_end(const std::string& id, const Motion& motion, bool incoming,
                                        std::vector<Fault>& faults) {
  const Sample& end = incoming ? motion.samples.front() : motion.samples.back();
  const Pose pose = pose_of(end.state);
  const std::optional<std::size_t> index = gate_at(position(pose), incoming);
  if (!index) {
    faults.push_back(gate_fault(
        id, end.time, 0,
        fmt::format("{} at {:.3f} s at [{:.2f}, {:.2f}], which is not at the far end of any {} lane",
                    incoming ? "enters" : "leaves", end.time, pose.x, pose.y, incoming ? "incoming" : "outgoing")));
    return std::nullopt;
  }
  const Gate& gate = gates_[*index];
  const Leg& leg = road_.legs()[gate.leg];
  const VehicleType& type = motion.dynamics.type;
  const auto fail = [&](double excess, const std::string& how) {
    faults.push_back(
        gate_fault(id, end.time, excess, fmt::format("{} at {:.3f} s {}", gate_name(gate), end.time, how)));
  };
  const double miss = std::abs(dot(direction(gate.pose.heading), position(pose) - position(gate.pose)));
  if (miss > tolerance::goal) {
    fail(miss, fmt::format("with its centre {:.3f} m from the far end; it must be within {} m", miss, tolerance::goal));
  }
  if (const double out = reach_across(gate.pose, pose, type) - leg.lane_width / 2; out > tolerance::gap) {
    fail(out, fmt::format("with its body {:.3f} m out of that lane", out));
  }
  if (const double turn = std::abs(wrap_angle(pose.heading - gate.pose.heading)); turn > tolerance::goal_heading) {
    fail(turn, fmt::format("heading {:.3f} rad off the road's direction; it must be within {} rad", turn,
                           tolerance::goal_heading));
  }
  const double speed = end.state.speed;
  if (const double limit = road_speed(scenario_, leg, type); speed > limit * (1 + tolerance::state)) {
    fail(speed - limit,
         fmt::format("at {:.5g} m/s, which is {:.3g} m/s over the road's {:.5g} m/s", speed, speed - limit, limit));
  }
  open_.emplace(end.time, OpenPass{*index, {id, {end.time, speed, type.length, type.max_deceleration}}});
  return gate.leg;
}

/// Returns the movement, if the junction has it.
std::optional<int> GateCheck::check_way(const Track& track, int from, int to, std::vector<Fault>& faults) const {
  const Way taken{road_.legs()[from].name, road_.legs()[to].name};
  const Way named{track.way.from.empty() ? taken.from : track.way.from, track.way.to.empty() ? taken.to : track.way.to};
  const auto fail = [&](const std::string& reason) {
    faults.push_back(gate_fault(track.id, track.times.back(), 0,
                                fmt::format("goes from leg {} to leg {}, {}", taken.from, taken.to, reason)));
  };
  const std::optional<int> movement = road_.find_movement(from, to);
  if (!movement) fail("which the junction does not allow");
  if (named != taken) fail(fmt::format("but its way is from {} to {}", excerpt(named.from), excerpt(named.to)));
  return movement;
}

void GateCheck::check_spacing(Gate& gate, const Pass& follower, std::vector<Fault>& faults) const {
  if (gate.last) {
    const Pass& leader = *gate.last;
    const double time = follower.pass.time;
    const double earliest = earliest_pass(scenario_, leader.pass, follower.pass);
    if (earliest - time > tolerance::gate_time) {
      faults.push_back(gate_fault(
          follower.id, time, earliest - time,
          fmt::format("{} at {:.3f} s, {:.3f} s after {}; the headway must be {:.3f} s or more", gate_name(gate), time,
                      time - leader.pass.time, leader.id, earliest - leader.pass.time)));
      faults.back().vehicles.push_back(leader.id);
    }
  }
  gate.last = follower;
}

void GateCheck::settle_until(double time, std::vector<Fault>& faults) {
  for (; !open_.empty() && open_.begin()->first <= time; open_.erase(open_.begin())) {
    const OpenPass& next = open_.begin()->second;
    check_spacing(gates_[next.gate], next.pass, faults);
  }
}

}  // namespace lanefree::verifier
