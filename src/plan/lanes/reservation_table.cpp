#include "plan/lanes/reservation_table.hpp"

#include <algorithm>

namespace lanefree::lanes {
namespace {

/// One for each unbroken run of cells in which the two paths meet: the vehicle passes all of it first, or second.
void block_for_bodies(const Reservation& wanted, const Reservation& other, const std::vector<CellConflict>& conflicts,
                      double time_gap, std::vector<Blocked>& all) {
  int previous = -2;
  for (const CellConflict& conflict : conflicts) {
    if (std::exchange(previous, conflict.cell) + 1 != conflict.cell) all.emplace_back();
    Blocked& blocked = all.back();
    const double taken = other.start + other.times[conflict.first] - time_gap;
    const double freed = other.start + other.times[conflict.last + 1] + time_gap;
    const double reached = wanted.times[conflict.cell];
    blocked.from = std::min(blocked.from, taken - wanted.times[conflict.cell + 1]);
    if (freed - reached > blocked.to) blocked = {blocked.from, freed - reached, reached};
  }
}

void block_for_junction(const Reservation& wanted, const Reservation& other, std::vector<Blocked>& all) {
  const Route& route = *wanted.route;
  if (route.leg == other.route->leg && route.link.from_lane == other.route->link.from_lane) return;
  const double enters = wanted.times[route.first_inside];
  const double before = other.enters_junction() - wanted.times[route.last_inside + 1];
  all.push_back({wanted.turn < other.turn ? before : -never, other.leaves_junction() - enters, enters});
}

}  // namespace

Blocked blocked_by_exit(const Scenario& scenario, const GatePass& leaving, const GatePass& other) {
  return {other.time - earliest_pass(scenario, leaving, other) - gate_rounding,
          earliest_pass(scenario, other, leaving) - leaving.time + gate_rounding};
}

double earliest_free(std::vector<Blocked> blocked, double wanted) {
  std::ranges::sort(blocked, {}, &Blocked::from);
  for (const Blocked& span : blocked) {
    if (span.from < wanted) wanted = std::max(wanted, span.to);
  }
  return wanted;
}

void ReservationTable::add_blocked_starts(const Reservation& wanted, const Reservation& other,
                                          std::vector<Blocked>& blocked) {
  block_for_bodies(wanted, other, conflicts(*wanted.route, *other.route), safety_.time_gap, blocked);
  if (policy_ == Policy::whole_junction) block_for_junction(wanted, other, blocked);
}

std::vector<Blocked> ReservationTable::blocked_starts(const Reservation& wanted) {
  std::vector<Blocked> blocked;
  for (const Reservation& other : bookings_) add_blocked_starts(wanted, other, blocked);
  return blocked;
}

void ReservationTable::forget_before(double time) {
  std::erase_if(bookings_, [&](const Reservation& booking) { return booking.end() + safety_.time_gap < time; });
}

const std::vector<CellConflict>& ReservationTable::conflicts(const Route& ours, const Route& other) {
  const auto [entry, added] = conflicts_.try_emplace({&ours, &other});
  if (added) entry->second = conflicts_between(ours.swept, other.swept, safety_.vehicle_margin);
  return entry->second;
}

}  // namespace lanefree::lanes
