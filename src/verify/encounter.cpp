#include "verify/encounter.hpp"

#include <algorithm>

namespace lanefree::verifier {
namespace {

/// m that the offset between a corner of each body can stray from what its values at a cell's corners suggest.
double chord_errors(TimePair acceleration, TimePair duration) {
  return chord_error(acceleration.own, duration.own) + chord_error(acceleration.other, duration.other);
}

Body moves_between(const Body& from, const Body& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2], to[3] - from[3]};
}

}  // namespace

double Encounter::glance(double known) const {
  Meeting nearest = whole_meeting();
  if (nearest.cell.empty()) return known;
  if (!nearest.cell.negligible()) {
    while (nearest.box_gap < known && nearest.own.count * nearest.other.count > 1) {
      nearest = halves_nearest_first(nearest).front();
    }
    if (nearest.box_gap >= known) return known;
  }
  return std::min(known, probe(nearest.cell.low()).separation.gap);
}

Approach Encounter::search(double allowed, double known, long& budget) {
  allowed_ = allowed;
  known_ = known;
  budget_ = budget;
  closest_ = {};
  const Meeting whole = whole_meeting();
  if (!whole.cell.empty() && whole.cell.negligible()) probe_corners(whole.cell, {}, {});
  descend(whole);
  budget = budget_;
  return closest_;
}

Encounter::Meeting Encounter::meeting(Slabs own, Slabs other) const {
  // A polygon is the same at every instant, so it is paired with the vehicle's own.
  const bool moves = hazard_.vehicle != nullptr;
  const std::vector<double>& times = (moves ? *hazard_.vehicle : vehicle_).times;
  const Slabs timed = moves ? other : own;
  const TimeCell cell({vehicle_.times[own.first], times[timed.first]},
                      {vehicle_.times[own.first + own.count], times[timed.first + timed.count]}, hazard_.time_gap);
  if (cell.negligible()) return {own, other, cell, std::numeric_limits<double>::infinity()};
  return {own, other, cell, box_gap(vehicle_.boxes[own.box], moves ? hazard_.vehicle->boxes[other.box] : hazard_.box)};
}

Encounter::Meeting Encounter::whole_meeting() const {
  return meeting(vehicle_.all_slabs(), hazard_.vehicle != nullptr ? hazard_.vehicle->all_slabs() : Slabs{});
}

std::array<Encounter::Meeting, 2> Encounter::halves_nearest_first(const Meeting& whole) const {
  const Slabs own = whole.own;
  const Slabs other = whole.other;
  const bool own_is_longer = own.count >= other.count;
  const Meeting early = own_is_longer ? meeting(own.early_half(), other) : meeting(own, other.early_half());
  const Meeting late = own_is_longer ? meeting(own.late_half(), other) : meeting(own, other.late_half());
  return early.box_gap <= late.box_gap ? std::array{early, late} : std::array{late, early};
}

std::span<const Point> Encounter::other_outline(const Body& other) const {
  return hazard_.vehicle != nullptr ? std::span<const Point>(other) : std::span<const Point>(hazard_.polygon);
}

Encounter::Probe Encounter::probe(TimePair time) const {
  Probe result{time, vehicle_.body_at(time.own)};
  if (hazard_.vehicle != nullptr) result.other = hazard_.vehicle->body_at(time.other);
  result.separation = widest_separation(result.own, other_outline(result.other));
  return result;
}

const Encounter::Probe* Encounter::Probes::find(TimePair time) const {
  for (const Probe& one : all()) {
    if (one.time == time) return &one;
  }
  return nullptr;
}

Encounter::Probes Encounter::probe_corners(const TimeCell& cell, const Probes& parent, const Probes& sibling) {
  Probes probes;
  for (const TimePair time : cell.corners()) {
    if (probes.find(time) != nullptr) continue;
    const Probe* made = parent.find(time);
    if (made == nullptr) made = sibling.find(time);
    const Probe& corner = probes.room[probes.count++] = made != nullptr ? *made : probe(time);
    if (made == nullptr) budget_ -= std::ssize(other_outline(corner.other));
    if (corner.separation.gap < closest_.gap) closest_ = {corner.separation.gap, time};
  }
  return probes;
}

/// A cell whose gap is surely no less than this has nothing more to tell.
double Encounter::gap_to_prove() const {
  if (closest_.gap < allowed_ + gap_resolution) return closest_.gap - gap_precision;
  return std::max(allowed_, std::min(known_, closest_.gap) - gap_precision);
}

/// Whether one axis parts the bodies at the ends of two slabs widely enough, which takes no driving to find out.
bool Encounter::clears_at_once(const Meeting& slabs, TimePair acceleration) {
  const Sweep& paired = hazard_.vehicle != nullptr ? *hazard_.vehicle : vehicle_;
  const std::size_t own = slabs.own.first;
  const std::size_t other = slabs.other.first;
  const std::span<const Point> other_start = other_outline(paired.bodies[other]);
  budget_ -= std::ssize(other_start);
  const Point axis = widest_separation(vehicle_.bodies[own], other_start).axis;
  const TimePair duration{vehicle_.times[own + 1] - vehicle_.times[own], paired.times[other + 1] - paired.times[other]};
  const double needed = gap_to_prove() + chord_errors(acceleration, duration);
  const auto clears = [&](const Body& body) {
    return gap_along(axis, body, other_start) >= needed &&
           gap_along(axis, body, other_outline(paired.bodies[other + 1])) >= needed;
  };
  return clears(vehicle_.bodies[own]) && clears(vehicle_.bodies[own + 1]);
}

/// Whether the bodies would stay `gap` apart throughout a cell if each of their corners moved linearly across it.
bool Encounter::clears_on_chords(const Probes& probes, double gap) const {
  const std::span<const Probe> corners = probes.all();
  double least = std::numeric_limits<double>::infinity();
  for (const Probe& corner : corners) least = std::min(least, corner.separation.gap);
  if (least < gap) return false;

  // Along a fixed axis the gap is then least at one of the cell's corners.
  for (const Probe& source : corners) {
    const auto parts = [&](const Probe& corner) {
      return &corner == &source || gap_along(source.separation.axis, corner.own, other_outline(corner.other)) >= gap;
    };
    if (std::ranges::all_of(corners, parts)) return true;
  }

  // Bodies that turn together need an axis that turns too. Blend the axis n and the offset d between two of their
  // corners with the weights w: n·d sags below its own blend by the sum of wᵢ wⱼ Δn·Δd, and |n|² below 1 by that of
  // wᵢ wⱼ |Δn|². Any point of a cell is a blend of three corners at most, which bounds the sum of wᵢ wⱼ.
  const double weight = corners.size() > 2 ? 1.0 / 3 : 1.0 / 4;
  double sag = 0.0;
  double shrinkage = 0.0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Probe& from = corners[i];
    for (const Probe& to : corners.subspan(i + 1)) {
      const Point turn = from.separation.axis - to.separation.axis;
      sag = std::max(sag, -gap_along(turn, moves_between(from.own, to.own), moves_between(from.other, to.other)));
      shrinkage = std::max(shrinkage, dot(turn, turn));
    }
  }
  least -= weight * sag;
  return (least > 0 ? least : least / std::sqrt(std::max(1 - weight * shrinkage, 1e-300))) >= gap;
}

void Encounter::descend(const Meeting& slabs) {
  if (slabs.box_gap >= gap_to_prove() || --budget_ < 0) return;
  if (slabs.own.count * slabs.other.count > 1) {
    for (const Meeting& half : halves_nearest_first(slabs)) descend(half);
    return;
  }
  const TimePair acceleration{
      vehicle_.corner_accelerations[slabs.own.first],
      hazard_.vehicle != nullptr ? hazard_.vehicle->corner_accelerations[slabs.other.first] : 0.0};
  if (!clears_at_once(slabs, acceleration)) refine(slabs.cell, probe_corners(slabs.cell, {}, {}), acceleration);
}

void Encounter::refine(const TimeCell& cell, const Probes& probes, TimePair acceleration) {
  const TimePair duration = cell.duration();
  if (--budget_ < 0 || clears_on_chords(probes, gap_to_prove() + chord_errors(acceleration, duration))) return;
  constexpr double shortest_cell = 1e-9;  // s; a late time has too few digits to be halved much further
  if (std::max(duration.own, duration.other) < shortest_cell) {
    budget_ = -1;
    return;
  }
  const std::array<TimeCell, 2> halves = cell.halves();
  const Probes early = probe_corners(halves[0], probes, {});
  const Probes late = probe_corners(halves[1], probes, early);
  const auto least_gap = [](const Probes& half) {
    return std::ranges::min(half.all(), {}, [](const Probe& one) { return one.separation.gap; }).separation.gap;
  };
  // The closer half first, as it lets more of the other be skipped.
  const bool early_first = least_gap(early) <= least_gap(late);
  refine(halves[early_first ? 0 : 1], early_first ? early : late, acceleration);
  refine(halves[early_first ? 1 : 0], early_first ? late : early, acceleration);
}

}  // namespace lanefree::verifier
