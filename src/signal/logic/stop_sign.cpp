#include "signal/logic/stop_sign.hpp"

#include <algorithm>
#include <array>

#include "geometry/vector.hpp"

namespace lanefree::signals {
namespace {

constexpr double move_up_time = 2.0;  // s, the part of a headway that is not spent at the line

/// From 0 to 4: no one, the opposite approach, one conflicting approach, any two, and all three.
int conflict_case(OtherApproaches waiting) {
  const int approaches = (waiting.opposite > 0 ? 1 : 0) + (waiting.left > 0 ? 1 : 0) + (waiting.right > 0 ? 1 : 0);
  return approaches == 0 || (approaches == 1 && waiting.opposite > 0) ? approaches : approaches + 1;
}

bool is_multilane(int own_lanes, OtherApproaches lanes) {
  return own_lanes > 1 || std::max({lanes.opposite, lanes.left, lanes.right}) > 2;
}

}  // namespace

double saturation_headway(int own_lanes, OtherApproaches lanes, OtherApproaches waiting) {
  const int kind = conflict_case(waiting);
  const int conflicting = std::max(lanes.left, lanes.right);
  if (!is_multilane(own_lanes, lanes)) {
    constexpr std::array single_lane = {3.9, 4.7, 5.8, 7.0, 9.6};
    const double against_two = lanes.left > 0 && lanes.right > 0 ? 0.6 : 0.4;  // groups 4b and 3b
    return single_lane.at(kind) + (lanes.opposite < 2 ? 0.0 : conflicting < 2 ? 0.1 : against_two);
  }
  // By case, and then by the vehicles waiting, from the fewest that the case can have.
  using Table = std::array<std::array<double, 4>, 5>;
  constexpr Table group_5 = {
      {{4.5, 4.5, 4.5, 4.5}, {5.0, 6.2, 6.2, 6.2}, {6.4, 7.2, 7.2, 7.2}, {7.6, 7.8, 9.0, 9.0}, {9.7, 9.7, 10.0, 11.5}}};
  constexpr Table group_6 = {{{4.5, 4.5, 4.5, 4.5},
                              {6.0, 6.8, 7.4, 7.4},
                              {6.6, 7.3, 7.8, 7.8},
                              {8.1, 8.7, 9.6, 12.3},
                              {10.0, 11.1, 11.4, 13.3}}};
  const bool is_large =
      own_lanes == 2 ? std::max(lanes.opposite, conflicting) > 2 : std::min(lanes.opposite, conflicting) > 1;
  const int beyond_fewest = waiting.opposite + waiting.left + waiting.right - std::max(kind - 1, 1);
  return (is_large ? group_6 : group_5).at(kind).at(std::clamp(beyond_fewest, 0, 3));
}

bool is_at_line(const JunctionGeometry& geometry, const RoadUser& user) {
  return user.position > -geometry.links[user.link].setback - 2 * stop_line_gap;
}

StopSign::StopSign(const JunctionGeometry& geometry, const std::vector<Link>& links)
    : geometry_(geometry), lanes_(std::ranges::max(links, {}, &Link::from_lane).from_lane + 1) {
  for (std::size_t link = 0; link < links.size(); ++link) {
    lanes_[links[link].from_lane] = {geometry.links[link].leg, geometry.links[link].ahead};
  }
}

template <class Test>
OtherApproaches StopSign::others(const Lane& lane, Test test) const {
  constexpr double facing = -0.707;  // within 45° of head on
  OtherApproaches count;
  for (const Lane& other : lanes_) {
    if (other.leg == lane.leg || !test(other)) continue;
    ++(dot(lane.ahead, other.ahead) < facing ? count.opposite
       : cross(lane.ahead, other.ahead) < 0  ? count.left
                                             : count.right);
  }
  return count;
}

double StopSign::ready_after_stop(double time, const Lane& lane, const RoadUser& user) const {
  const auto own_lanes = static_cast<int>(std::ranges::count(lanes_, lane.leg, &Lane::leg));
  const OtherApproaches lanes = others(lane, [](const Lane&) { return true; });
  double headway = saturation_headway(own_lanes, lanes, others(lane, [](const Lane& one) { return one.occupied; }));
  // The manual's adjustments, by Rank, and for a heavy vehicle.
  constexpr std::array single_lane_turns = {0.0, -0.6, 0.2};
  constexpr std::array multilane_turns = {0.0, -0.7, 0.5};
  headway += (is_multilane(own_lanes, lanes) ? multilane_turns : single_lane_turns)
                 .at(static_cast<int>(geometry_.links[user.link].rank));
  if (user.performance.is_heavy()) headway += 1.7;
  const double unqueued = arrivals_[user.id].value_or(time) - move_up_time - user.performance.driver.start_delay;
  return std::max(time, std::max(lane.last_ready, unqueued) + headway);
}

void StopSign::update(double time, const LaneUsers& users, const std::vector<const RoadUser*>& firsts) {
  for (const std::vector<RoadUser>& lane : users) {
    for (const RoadUser& user : lane) {
      if (user.id >= arrivals_.size()) arrivals_.resize(user.id + 1);
      const Performance& can = user.performance;
      if (!arrivals_[user.id]) {
        arrivals_[user.id] = time - user.position / can.entry_speed + can.entry_speed / (2 * can.deceleration);
      }
    }
  }
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    Lane& lane = lanes_[index];
    const RoadUser* first = firsts[index];
    const std::optional<std::size_t> id = first != nullptr ? std::optional(first->id) : std::nullopt;
    if (id != lane.first) {
      constexpr double usual_wait = 4.0;  // s from ready to gone; any more puts the next driver back
      if (lane.ready) lane.last_ready = std::max(*lane.ready, time - usual_wait);
      lane.first = id;
      lane.ready.reset();
    }
    lane.occupied = id && time >= arrivals_[*id].value_or(time) - move_up_time;
  }
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    Lane& lane = lanes_[index];
    // The manual's headways were measured among real drivers, who roll on if their turn has come already.
    constexpr double walking_pace = 1.5;  // m/s
    const RoadUser* first = firsts[index];
    if (lane.first && !lane.ready && first->speed < walking_pace && is_at_line(geometry_, *first)) {
      lane.ready = ready_after_stop(time, lane, *first);
    }
  }
}

}  // namespace lanefree::signals
