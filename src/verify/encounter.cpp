#include "verify/encounter.hpp"

#include <algorithm>

namespace lanefree::verifier {

Encounter::Encounter(const Sweep& vehicle, const Hazard& hazard)
    : vehicle_(vehicle),
      hazard_(hazard),
      slabs_(std::min(vehicle.boxes.size(), (hazard.vehicle != nullptr ? *hazard.vehicle : vehicle).boxes.size())) {}

double Encounter::glance(double known) const {
  std::size_t nearest = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t slab = 0; slab < slabs_; ++slab) {
    if (const double gap = box_gap_in(slab); gap < least) {
      least = gap;
      nearest = slab;
    }
  }
  return slabs_ > 0 && least >= known ? known : std::min(known, probe_at_slab(nearest).separation.gap);
}

Approach Encounter::search(double allowed, double known, long& budget) {
  allowed_ = allowed;
  known_ = known;
  budget_ = budget;
  closest_ = {};
  for (std::size_t slab = 0; slab < slabs_ && budget_ >= 0; ++slab) {
    if (box_gap_in(slab) >= gap_to_prove()) continue;
    const Probe from = probe_at_slab(slab);
    const Probe to = probe_at_slab(slab + 1);
    meet(from);
    meet(to);
    const double other = hazard_.vehicle != nullptr ? hazard_.vehicle->corner_accelerations[slab] : 0.0;
    refine(from, to, vehicle_.corner_accelerations[slab] + other);
  }
  budget = budget_;
  return closest_;
}

double Encounter::box_gap_in(std::size_t slab) const {
  return box_gap(vehicle_.boxes[slab], hazard_.vehicle != nullptr ? hazard_.vehicle->boxes[slab] : hazard_.box);
}

std::span<const Point> Encounter::other_outline(const Probe& probe) const {
  return hazard_.vehicle != nullptr ? std::span<const Point>(probe.other) : hazard_.polygon;
}

Encounter::Probe Encounter::probe(double time, const Body& own, const Body& other) const {
  Probe result{time, own, other, {}};
  result.separation = widest_separation(own, other_outline(result));
  return result;
}

Encounter::Probe Encounter::probe_at_slab(std::size_t slab) const {
  return probe(static_cast<double>(slab) * vehicle_.slab_time, vehicle_.bodies[slab],
               hazard_.vehicle != nullptr ? hazard_.vehicle->bodies[slab] : Body{});
}

/// A stretch of time whose gap is surely no less than this has nothing more to tell.
double Encounter::gap_to_prove() const {
  if (closest_.gap < allowed_ + gap_resolution) return closest_.gap - gap_precision;
  return std::max(allowed_, std::min(known_, closest_.gap) - gap_precision);
}

void Encounter::meet(const Probe& probe) {
  budget_ -= std::ssize(other_outline(probe));
  if (probe.separation.gap < closest_.gap) closest_ = {probe.separation.gap, probe.time};
}

/// A lower bound on the gap if every corner moved along its chord: the best of three axes.
double Encounter::gap_on_chords(const Probe& from, const Probe& to) const {
  // Along a fixed axis each corner moves linearly, so the gap is least at one end.
  const auto fixed_axis = [&](const Probe& start, const Probe& end) {
    return std::min(start.separation.gap, gap_along(start.separation.axis, end.own, other_outline(end)));
  };
  // Bodies that turn together need an axis that turns too. With the axis n and the offset d between two corners both
  // linear in the share s of the stretch, n·d sags below its chord by s (1 - s) Δn·Δd.
  Body own_moves;
  Body other_moves;  // none for a polygon that stands still
  for (std::size_t i = 0; i < own_moves.size(); ++i) {
    own_moves[i] = to.own[i] - from.own[i];
    other_moves[i] = to.other[i] - from.other[i];
  }
  const double sag = std::max(0.0, -gap_along(from.separation.axis - to.separation.axis, own_moves, other_moves)) / 4;
  const double shortest_axis = norm(from.separation.axis + to.separation.axis) / 2;
  double turning_axis = std::min(from.separation.gap, to.separation.gap) - sag;
  if (turning_axis < 0) turning_axis /= std::max(shortest_axis, 1e-300);
  return std::max({fixed_axis(from, to), fixed_axis(to, from), turning_axis});
}

void Encounter::refine(const Probe& from, const Probe& to, double acceleration) {
  const double least = gap_on_chords(from, to) - chord_error(acceleration, to.time - from.time);
  if (least >= gap_to_prove() || budget_ < 0) return;
  const double time = (from.time + to.time) / 2;
  const Probe middle =
      probe(time, vehicle_.body_at(time), hazard_.vehicle != nullptr ? hazard_.vehicle->body_at(time) : Body{});
  meet(middle);
  if (from.separation.gap <= to.separation.gap) {  // the closer half first, as it lets more of the other be skipped
    refine(from, middle, acceleration);
    refine(middle, to, acceleration);
  } else {
    refine(middle, to, acceleration);
    refine(from, middle, acceleration);
  }
}

}  // namespace lanefree::verifier
