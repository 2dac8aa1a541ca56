#include "signal/logic/walk_signals.hpp"

#include <algorithm>
#include <limits>

namespace lanefree::signals {

WalkSignals::WalkSignals(const std::vector<SignalCrossing>& crossings) {
  for (const SignalCrossing& crossing : crossings) states_.push_back({crossing});
}

void WalkSignals::call(int leg) {
  for (State& state : states_) {
    if (state.crossing.leg == leg && !state.call) state.call = time_;
  }
}

void WalkSignals::advance(double time) {
  time_ = time;
  for (State& state : states_) {
    if (light_of(state) == Light::green) state.call.reset();
  }
}

void WalkSignals::start_walks(int phase, double start) {
  for (State& state : states_) {
    const double end = start + state.crossing.walk;
    if (state.crossing.phase != phase || !state.call || reached(time_, end)) continue;
    state.walk_end = end;
    state.call.reset();
  }
}

Light WalkSignals::light_of(const State& state) const {
  if (!reached(time_, state.walk_end)) return Light::green;
  return reached(time_, state.walk_end + state.crossing.clearance) ? Light::red : Light::yellow;
}

Light WalkSignals::light(int leg) const {
  const auto state = std::ranges::find(states_, leg, [](const State& one) { return one.crossing.leg; });
  return state == states_.end() ? Light::red : light_of(*state);
}

std::optional<double> WalkSignals::called_since(int phase) const {
  std::optional<double> oldest;
  for (const State& state : states_) {
    if (state.crossing.phase == phase && state.call) oldest = std::min(*state.call, oldest.value_or(*state.call));
  }
  return oldest;
}

double WalkSignals::cleared_at(int phase) const {
  double last = -std::numeric_limits<double>::infinity();
  for (const State& state : states_) {
    if (state.crossing.phase == phase) last = std::max(last, state.walk_end + state.crossing.clearance);
  }
  return last;
}

}  // namespace lanefree::signals
