#include "signal/logic/crossing_rules.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace lanefree::signals {
namespace {

constexpr double no_end = std::numeric_limits<double>::infinity();

/// m by which a driver who has begun to yield may overrun the point after which others count as unable to stop.
constexpr double yield_overrun = 0.35;

/// m from a standing vehicle at which people wait, which leaves the next lane free.
constexpr double close_by = 0.4;

}  // namespace

CrossingRules::CrossingRules(const JunctionGeometry& geometry, const std::vector<Link>& links,
                             const std::vector<Crosswalk>& crosswalks, SignalPolicy policy, double margin)
    : geometry_(geometry),
      links_(links),
      crosswalks_(crosswalks),
      margin_(margin),
      has_lines_(policy != SignalPolicy::roundabout) {
  for (const LinkGeometry& link : geometry.links) {
    for (const Body& body : geometry.bodies) {
      std::vector<Zone>& zones = zones_.emplace_back();
      for (const CrossingZone& zone : crossing_zones(link, body, crosswalks, std::min(margin, crosswalk_setback))) {
        place_stand(zones.emplace_back(Zone{zone}), link, policy);
        Zone& placed = zones.back();
        placed.held_until = placed.enter;
        if (!zone.is_exit || zone.enter > 0) continue;
        for (const CrossingZone& tight : crossing_zones(link, body, crosswalks, close_by)) {
          if (tight.crossing == zone.crossing) placed.held_until = tight.enter - yield_overrun;
        }
      }
    }
  }
}

void CrossingRules::place_stand(Zone& zone, const LinkGeometry& link, SignalPolicy policy) const {
  constexpr double short_by = 0.2;  // m
  if (has_lines_ && !zone.is_exit) {
    zone.enter = stopping_tolerance - yield_overrun;
    zone.stand = link.stopping_place();
    return;
  }
  zone.enter -= yield_overrun;
  zone.stand = zone.enter - short_by;
  const bool has_sign = policy == SignalPolicy::all_way_stop || link.headways.follow_up > 0;
  if (has_lines_ && (link.rank != Rank::kerb_side || has_sign)) zone.point = link.waiting_point;
}

bool CrossingRules::is_past(const RoadUser& user, double position) const {
  const bool is_stopping = user.is_standing() || yields_.contains(user.id);
  return user.stopping_point() > position + (is_stopping ? yield_overrun : 0.0);
}

const std::vector<CrossingRules::Zone>& CrossingRules::zones_of(const RoadUser& user) const {
  return zones_[user.link * geometry_.bodies.size() + user.performance.body];
}

/// The position that it is sure to get to, once it is past its line.
double CrossingRules::sure_reach(const RoadUser& user) const {
  const LinkGeometry& link = geometry_.links[user.link];
  double reach = zones_of(user).back().is_exit ? zones_of(user).back().stand : no_end;
  if (!has_lines_) {
    reach = link.waiting_point - yield_overrun;
  } else if (link.waiting_point > 0 && user.stopping_point() <= link.waiting_point) {
    reach = std::min(reach, link.waiting_point - stop_line_gap);
  }
  if (const RoadUser* leader = user.leader) {
    reach =
        std::min(reach, leader->stopping_point() - leader->performance.length - user.performance.driver.standstill_gap);
  }
  return std::max(reach, user.stopping_point());
}

void CrossingRules::add_passages(const RoadUser& user, const std::vector<bool>& in_use) {
  constexpr double look_ahead = 1.5;  // s; a driver with longer before it must brake has nothing to decide yet
  constexpr double queue_head = 8.0;  // m
  for (const Zone& zone : zones_of(user)) {
    if (!in_use[zone.crossing] || user.position > zone.leave) continue;
    const double horizon = user.stopping_point() + look_ahead * user.speed + queue_head;
    if (horizon < std::min(zone.stand, geometry_.links[user.link].stopping_place())) continue;
    const Performance& own = user.performance;
    const double run_up = std::sqrt(2 * own.acceleration * std::max(zone.stand - user.position, 0.0));
    const double speed = std::max(user.speed, std::min(own.crossing_speed, run_up));
    passages_[zone.crossing].push_back(
        {.user = &user,
         .zone = &zone,
         .cannot_stop = is_past(user, user.is_standing() ? zone.held_until : zone.enter),
         .has_set_off = zone.point && is_past(user, *zone.point + stopping_tolerance - yield_overrun),
         .braking = earliest_time(user, zone.stand - speed * speed / (2 * own.deceleration)),
         .arrival = earliest_time(user, zone.enter + yield_overrun),
         .gone = !zone.is_exit && sure_reach(user) < zone.leave
                     ? no_end
                     : latest_time(user, zone.leave - std::min(margin_, crosswalk_setback))});
  }
}

void CrossingRules::survey(const std::vector<Walker*>& walkers) {
  std::vector<bool> in_use(crosswalks_.size());
  for (const Walker* walker : walkers) in_use[walker->crossing] = true;
  passages_.assign(crosswalks_.size(), {});
  std::ranges::stable_sort(users_, {}, [&](const RoadUser& user) {
    return std::pair{links_[user.link].from_lane, -user.position};
  });
  const RoadUser* ahead = nullptr;
  for (RoadUser& user : users_) {
    const bool follows = ahead != nullptr && links_[ahead->link].from_lane == links_[user.link].from_lane &&
                         (ahead->link == user.link || !has_parted(geometry_, *ahead));
    user.leader = follows ? ahead : nullptr;
    add_passages(user, in_use);
    ahead = &user;
  }
}

CrossingRules::Way CrossingRules::way_of(const Walker& walker, const Zone& zone) const {
  const double length = crosswalks_[zone.crossing].length;
  return {(walker.from_right ? zone.from : length - zone.to) - walker.walked - pedestrian_size / 2,
          (walker.from_right ? zone.to : length - zone.from) - walker.walked + pedestrian_size / 2};
}

bool CrossingRules::is_in_the_way(const Walker& walker, const Passage& passage) const {
  constexpr double hysteresis = 0.5;  // s, so that one who has set off does not stop in the junction for a close call
  const double coming = (way_of(walker, *passage.zone).to_strip - margin_) / walker.speed;
  const bool keeps_going = passage.has_set_off && walker.on_road && coming > 0 && !yields_.contains(passage.user->id);
  return time_to_clear(walker, passage) > 0 && coming + (keeps_going ? hysteresis : 0.0) < passage.gone;
}

/// s until the driver may go on behind them: they are out of its strip, and will be a margin from it when it comes.
double CrossingRules::time_to_clear(const Walker& walker, const Passage& passage) const {
  const double pace = walker.on_road ? std::clamp(walker.pace, walker.speed / 2, walker.speed) : walker.speed;
  const double to_clear = way_of(walker, *passage.zone).to_clear;
  return std::max((to_clear + close_by / 2) / pace, (to_clear + margin_) / pace - passage.arrival);
}

bool CrossingRules::stops_walker(const Passage& passage, const Walker& walker) const {
  if (walker.on_road) {
    constexpr double stride = 0.3;  // s, longer than a step
    const double to_strip = way_of(walker, *passage.zone).to_strip;
    const double room = passage.user->is_standing() ? close_by : margin_;
    return passage.cannot_stop && passage.gone > 0 && to_strip > 0 && to_strip < room + stride * walker.speed;
  }
  if (!is_in_the_way(walker, passage)) return false;
  const bool is_stuck = passage.user->is_standing() && !yields_.contains(passage.user->id);
  return passage.cannot_stop || (passage.has_set_off && !is_stuck && time_to_clear(walker, passage) > passage.braking);
}

void CrossingRules::give_way(const Passage& passage, const Walker& walker, std::map<std::size_t, Yield>& yields) const {
  const bool waits_at_kerb = !walker.on_road && !walker.goes;
  if (passage.cannot_stop || (passage.has_set_off && waits_at_kerb) || !is_in_the_way(walker, passage)) return;
  const Zone& zone = *passage.zone;
  Yield yield{*passage.user, zone.stand, time_to_clear(walker, passage) > passage.braking};
  yield.user.leader = nullptr;
  if (zone.point && !passage.has_set_off) {
    if (!yield.has_to_stop) return;
    yield.stand = *zone.point > 0 ? *zone.point - stop_line_gap : geometry_.links[passage.user->link].stopping_place();
  }
  Yield& known = yields.try_emplace(passage.user->id, yield).first->second;
  known.stand = std::min(known.stand, yield.stand);
  known.has_to_stop |= yield.has_to_stop;
}

void CrossingRules::update(std::vector<RoadUser> users, const std::vector<Walker*>& walkers) {
  users_ = std::move(users);
  survey(walkers);
  std::map<std::size_t, Yield> yields;
  for (Walker* walker : walkers) {
    const std::vector<Passage>& passages = passages_[walker->crossing];
    const auto stops = [&](const Passage& passage) { return stops_walker(passage, *walker); };
    walker->goes = std::ranges::none_of(passages, stops);
    // Someone who waits for a standing vehicle holds no exit that can get past them: it may be what that waits for.
    const bool is_kept_waiting = std::ranges::any_of(
        passages, [&](const Passage& passage) { return passage.user->is_standing() && stops(passage); });
    for (const Passage& passage : passages) {
      const Way way = way_of(*walker, *passage.zone);
      const bool can_pass = !walker->on_road || way.to_strip > close_by / 2 || way.to_clear < -close_by / 2;
      if (!(is_kept_waiting && passage.zone->is_exit && can_pass)) give_way(passage, *walker, yields);
    }
  }
  yields_ = std::move(yields);
}

}  // namespace lanefree::signals
