#include "sim/reference.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/vector.hpp"

namespace lanefree::sim {
namespace {

State coasted(State state, double seconds) {
  const Point shift = state.speed * seconds * direction(state.heading);
  return {.speed = state.speed, .x = state.x + shift.x, .y = state.y + shift.y, .heading = state.heading};
}

/// Nought outside the track.
double mean_steering(const Track& track, double from, double to) {
  double sum = 0.0;
  const auto after = std::ranges::upper_bound(track.times, from) - track.times.begin();
  for (auto k = std::max<std::ptrdiff_t>(after - 1, 0); k < std::ssize(track.controls) && track.times[k] < to; ++k) {
    sum += track.controls[k].steering * (std::min(track.times[k + 1], to) - std::max(track.times[k], from));
  }
  return sum / (to - from);
}

}  // namespace

State Reference::state_at(double time) const {
  const double place = time / step - static_cast<double>(first_step);
  const auto last = static_cast<double>(states.size() - 1);
  if (place < 0) return coasted(states.front(), place * step);
  if (place >= last) return coasted(states.back(), (place - last) * step);
  const auto k = static_cast<std::size_t>(place);
  const auto mix = [&](double State::*value) {
    return states[k].*value + (place - static_cast<double>(k)) * (states[k + 1].*value - states[k].*value);
  };
  return {mix(&State::yaw_rate), mix(&State::sideslip), mix(&State::speed),
          mix(&State::x),        mix(&State::y),        mix(&State::heading)};
}

Control Reference::control_at(double time) const {
  const double place = time / step - static_cast<double>(first_step);
  const double whole = std::floor(place);
  const auto at = [&](double k) {
    return k >= 0 && k < static_cast<double>(controls.size()) ? controls[static_cast<std::size_t>(k)] : Control();
  };
  return {std::lerp(at(whole).acceleration, at(whole + 1).acceleration, place - whole),
          std::lerp(at(whole).steering, at(whole + 1).steering, place - whole)};
}

Reference reference_of(const Dynamics& dynamics, const Track& track) {
  constexpr double step = Reference::step;
  const double entry = track.times.front();
  Reference reference{.enters = static_cast<std::int64_t>(std::ceil(entry / step)),
                      .leaves = static_cast<std::int64_t>(std::floor(track.times.back() / step))};
  reference.first_step = reference.enters - 1;
  const auto time_of = [&](std::int64_t k) { return static_cast<double>(k) * step; };
  std::vector<double> times;
  for (auto k = reference.enters; k <= reference.leaves + 1; ++k) times.push_back(std::max(time_of(k), entry));
  reference.states = drive(dynamics, track.states.front(), track, times);
  reference.states.insert(reference.states.begin(),
                          coasted(track.states.front(), time_of(reference.first_step) - entry));
  for (std::size_t k = 0; k + 1 < reference.states.size(); ++k) {
    const double from = time_of(reference.first_step + static_cast<std::int64_t>(k));
    reference.controls.push_back(
        {(reference.states[k + 1].speed - reference.states[k].speed) / step, mean_steering(track, from, from + step)});
  }
  return reference;
}

double understeer_gradient(const VehicleType& type) {
  return type.mass / (type.front_axle + type.rear_axle) *
         (type.rear_axle / type.front_stiffness - type.front_axle / type.rear_stiffness);
}

}  // namespace lanefree::sim
