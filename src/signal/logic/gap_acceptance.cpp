#include "signal/logic/gap_acceptance.hpp"

#include <algorithm>

namespace lanefree::signals {
namespace {

constexpr double spacing = ConflictAreas::spacing;

bool lies_ahead(const Contact& contact, const Stretch& own, const Stretch& other) {
  return contact.at + spacing >= own.user->position && contact.at - spacing < own.end &&
         contact.last >= other.user->position && contact.first < other.end;
}

/// Seconds that a follower closes up by while its new leader gets up to its speed, and then its own time gap.
double merging_time(const Performance& leader, const Performance& follower) {
  const double faster = std::max(0.0, follower.crossing_speed - leader.crossing_speed);
  return faster * faster / (2 * leader.acceleration * follower.crossing_speed) + follower.driver.time_gap;
}

}  // namespace

bool overlaps(const ConflictArea& area, const Stretch& own, const Stretch& other) {
  return std::ranges::any_of(area, [&](const Contact& contact) { return lies_ahead(contact, own, other); });
}

bool can_follow(const ConflictArea& area, const Stretch& own, const Stretch& other, double short_by) {
  constexpr double least_gap = 0.2;  // s
  return std::ranges::all_of(area, [&](const Contact& contact) {
    if (!lies_ahead(contact, own, other)) return true;
    return contact.last < other.end && latest_time(*other.user, contact.last) + least_gap <=
                                           earliest_time(*own.user, contact.at - spacing - short_by);
  });
}

bool can_lead(const ConflictArea& area, const Stretch& own, const Stretch& other, bool merges) {
  constexpr double least_gap = 0.4;  // s, so that the other can follow by the rule above
  double gap = own.user->performance.driver.junction_gap;
  if (merges) gap = std::max(gap, merging_time(own.user->performance, other.user->performance));
  constexpr double hysteresis = 0.6;  // s
  gap = std::max(least_gap, own.has_taken_gap ? gap - hysteresis : gap);
  return std::ranges::all_of(area, [&](const Contact& contact) {
    if (!lies_ahead(contact, own, other)) return true;
    return contact.at + spacing < own.end &&
           latest_time(*own.user, contact.at + spacing) + gap <= earliest_time(*other.user, contact.first);
  });
}

double critical_headway(const JunctionGeometry& geometry, const RoadUser& user) {
  const GapHeadways& headways = geometry.links[user.link].headways;
  return headways.critical + (user.performance.is_heavy() ? headways.heavy_critical : 0.0) +
         user.performance.driver.junction_gap - Driver().junction_gap;
}

double follow_up_headway(const JunctionGeometry& geometry, const RoadUser& user) {
  const GapHeadways& headways = geometry.links[user.link].headways;
  return headways.follow_up + (user.performance.is_heavy() ? headways.heavy_follow_up : 0.0);
}

}  // namespace lanefree::signals
