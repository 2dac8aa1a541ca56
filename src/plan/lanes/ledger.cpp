#include "plan/lanes/ledger.hpp"

#include <algorithm>

namespace lanefree::lanes {
namespace {

/// One for each unbroken run of cells in which the two paths meet: the vehicle passes all of it first, or second.
void block_for_bodies(const Booking& wanted, const Booking& other, const std::vector<Clash>& clashes, double time_gap,
                      std::vector<Blocked>& all) {
  int previous = -2;
  for (const Clash& clash : clashes) {
    if (std::exchange(previous, clash.cell) + 1 != clash.cell) all.emplace_back();
    Blocked& blocked = all.back();
    const double taken = other.start + other.times[clash.first] - time_gap;
    const double freed = other.start + other.times[clash.last + 1] + time_gap;
    const double reached = wanted.times[clash.cell];
    blocked.from = std::min(blocked.from, taken - wanted.times[clash.cell + 1]);
    if (freed - reached > blocked.to) blocked = {blocked.from, freed - reached, reached};
  }
}

void block_for_junction(const Booking& wanted, const Booking& other, std::vector<Blocked>& all) {
  const Course& course = *wanted.course;
  if (course.leg == other.course->leg && course.link.from_lane == other.course->link.from_lane) return;
  const double enters = wanted.times[course.first_inside];
  const double before = other.enters_junction() - wanted.times[course.last_inside + 1];
  all.push_back({wanted.turn < other.turn ? before : -never, other.leaves_junction() - enters, enters});
}

}  // namespace

double earliest_free(std::vector<Blocked> blocked, double wanted) {
  std::ranges::sort(blocked, {}, &Blocked::from);
  for (const Blocked& span : blocked) {
    if (span.from < wanted) wanted = std::max(wanted, span.to);
  }
  return wanted;
}

std::vector<Blocked> Ledger::blocked_starts(const Booking& wanted) {
  std::vector<Blocked> blocked;
  for (const Booking& other : bookings_) {
    block_for_bodies(wanted, other, clashes(*wanted.course, *other.course), safety_.time_gap, blocked);
    if (policy_ == Policy::whole_junction) block_for_junction(wanted, other, blocked);
  }
  return blocked;
}

void Ledger::forget_before(double time) {
  std::erase_if(bookings_, [&](const Booking& booking) { return booking.end() + safety_.time_gap < time; });
}

const std::vector<Clash>& Ledger::clashes(const Course& ours, const Course& other) {
  const auto [entry, added] = clashes_.try_emplace({&ours, &other});
  if (added) entry->second = clashes_between(ours.swept, other.swept, safety_.vehicle_margin);
  return entry->second;
}

}  // namespace lanefree::lanes
