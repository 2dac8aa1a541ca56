#include "control/scheduled/earliest_starts.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "plan/fast/simd.hpp"

namespace lanefree::scheduled {
namespace {

using fast::Floats;
using fast::load;

/// Whether a slot blocks any start of a route that is after `soonest`.
bool may_block(const BlockedOffsets& offsets, const Slot& slot, float soonest) {
  return !offsets.reach.empty() && slot.start + offsets.reach[slot.run] > soonest;
}

/// Moves each start that the other blocks to the end of that interval. Returns whether any moved.
LANEFREE_KERNEL bool put_off(std::span<float> starts, const BlockedOffsets& offsets, const Slot& other) {
  const float* from = &offsets.from[other.run * starts.size()];
  const float* to = &offsets.to[other.run * starts.size()];
  fast::FloatMask moved{};
  for (std::size_t place = 0; place < starts.size(); place += fast::simd_width) {
    const Floats start = load(&starts[place]);
    const Floats taken = other.start + load(from + place);
    const Floats later = start > taken ? fast::greater(start, other.start + load(to + place)) : start;
    fast::store(&starts[place], later);
    moved |= __builtin_bit_cast(fast::FloatMask, start - later);  // the sign is set where it moved
  }
  return fast::bits(moved) != 0;
}

/// The least start, and the least start plus time lost.
LANEFREE_KERNEL std::pair<float, float> least_of(std::span<const float> starts, const float* time_lost) {
  Floats soonest = fast::splat(std::numeric_limits<float>::max());
  Floats lateness = soonest;
  for (std::size_t place = 0; place < starts.size(); place += fast::simd_width) {
    soonest = fast::lesser(soonest, load(&starts[place]));
    lateness = fast::lesser(lateness, load(&starts[place]) + load(time_lost + place));
  }
  return {fast::least(soonest), fast::least(lateness)};
}

std::span<float> part_of(std::vector<float>& by_place, const TabledRoute& route) {
  return std::span(by_place).subspan(route.first, route.places);
}

}  // namespace

EarliestStarts::EarliestStarts(const OffsetTable& table, std::span<const int> routes, std::vector<Slot> booked)
    : table_(&table),
      booked_(std::move(booked)),
      starts_(table.time_lost().size()),
      lateness_(table.routes().size()),
      soonest_(table.routes().size()) {
  for (const int route : routes) settle(route);
  std::erase_if(booked_, [&](const Slot& slot) {
    return std::ranges::none_of(
        routes, [&](int route) { return may_block(table.blocked(route, slot.route), slot, soonest_[route]); });
  });
}

void EarliestStarts::book(const Slot& slot, std::span<const int> routes) {
  booked_.push_back(slot);
  for (const int route : routes) {
    const BlockedOffsets& offsets = table_->blocked(route, slot.route);
    if (!may_block(offsets, slot, soonest_[route])) continue;
    if (put_off(part_of(starts_, table_->routes()[route]), offsets, slot)) settle(route);
  }
}

Slot EarliestStarts::best_slot(int route) const {
  const int first = table_->routes()[route].first;
  int run = 0;
  while (starts_[first + run] + table_->time_lost()[first + run] > lateness_[route]) ++run;
  return {route, run, starts_[first + run]};
}

/// Goes round the slots until none of them moves a start.
void EarliestStarts::settle(int route) {
  const TabledRoute& ours = table_->routes()[route];
  const std::span<float> starts = part_of(starts_, ours);
  const std::size_t count = booked_.size();
  for (std::size_t k = 0, left = count; left > 0; k = k + 1 < count ? k + 1 : 0) {
    const Slot& other = booked_[k];
    const BlockedOffsets& offsets = table_->blocked(route, other.route);
    const bool moved = may_block(offsets, other, soonest_[route]) && put_off(starts, offsets, other);
    left = (moved ? count : left) - 1;
  }
  std::tie(soonest_[route], lateness_[route]) = least_of(starts, &table_->time_lost()[ours.first]);
}

}  // namespace lanefree::scheduled
