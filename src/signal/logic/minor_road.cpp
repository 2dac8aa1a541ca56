#include "signal/logic/minor_road.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "signal/logic/gap_acceptance.hpp"
#include "signal/logic/stop_sign.hpp"

namespace lanefree::signals {
namespace {

/// s for which a ready driver lets higher ranks go first from the other stop signs. It is fitted to the manual's
/// capacity for a shared lane, which falls by about a fifth if its turns across wait out the whole opposite queue.
constexpr double minor_patience = 30.0;

}  // namespace

MinorRoad::MinorRoad(const JunctionGeometry& geometry, const std::vector<Link>& links)
    : geometry_(geometry), links_(links), lanes_(std::ranges::max(links, {}, &Link::from_lane).from_lane + 1) {}

void MinorRoad::update(double time, const std::vector<const RoadUser*>& firsts) {
  time_ = time;
  for (std::size_t index = 0; index < lanes_.size(); ++index) {
    Lane& lane = lanes_[index];
    const RoadUser* first = firsts[index];
    if (first == nullptr || !stops(first->link)) continue;
    if (std::exchange(lane.first, first->id) != first->id) lane.ready.reset();
    // The manual's headways were measured among real drivers, who roll on from a slow pace if the road is clear.
    constexpr double rolling_pace = 2.5;  // m/s
    if (lane.ready || first->speed > rolling_pace || !is_at_line(geometry_, *first)) continue;
    lane.ready = std::max(time, lane.set_off + follow_up_headway(geometry_, *first));
  }
}

double MinorRoad::ready_time(const RoadUser& user) const {
  return lanes_[links_[user.link].from_lane].ready.value_or(std::numeric_limits<double>::infinity());
}

bool MinorRoad::goes_before(const RoadUser& foe, const RoadUser& user) const {
  const auto rank = [&](const RoadUser& one) {
    constexpr std::array manual_ranks = {3, 2, 4};  // by Rank
    return manual_ranks.at(static_cast<int>(geometry_.links[one.link].rank));
  };
  if (rank(foe) == rank(user)) return ready_time(foe) < ready_time(user);
  if (time_ > ready_time(user) + minor_patience) return false;
  return rank(foe) < rank(user) && earliest_time(foe, 0.0) < follow_up_headway(geometry_, user);
}

bool MinorRoad::is_too_near(const RoadUser& foe, const RoadUser& user) const {
  const LinkGeometry& link = geometry_.links[foe.link];
  // The manual counts a turn across twice, as it is slow. So it is watched until it has left the junction.
  const double passed = link.rank == Rank::across ? length_of(link.path) + foe.performance.length : 0.0;
  return foe.position <= passed && earliest_time(foe, link.waiting_point) < critical_headway(geometry_, user);
}

bool MinorRoad::seems_in_conflict(const RoadUser& foe, const RoadUser& user, ConflictAreas& areas) const {
  if (!areas.between(user.place(), foe.place()).empty()) return true;
  if (stops(foe.link) || geometry_.links[foe.link].rank != Rank::kerb_side || foe.id % 2 == 0) return false;
  for (int link = 0; link < std::ssize(links_); ++link) {
    const bool goes_on =
        links_[link].from_lane == links_[foe.link].from_lane && geometry_.links[link].rank == Rank::through;
    if (goes_on && !areas.between(user.place(), {link, foe.performance.body}).empty()) return true;
  }
  return false;
}

}  // namespace lanefree::signals
