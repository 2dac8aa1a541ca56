#include "control/mixed/traffic_lights.hpp"

#include <algorithm>
#include <limits>

namespace lanefree::mixed {

using signals::Aspect;

TrafficLights::TrafficLights(signals::Program program)
    : program_(std::move(program)),
      stages_(signals::stages_of(program_.layout)),
      traffic_(program_.layout.links.size()),
      aspects_(traffic_.size(), Aspect::red),
      began_(traffic_.size(), -std::numeric_limits<double>::infinity()),
      ended_(began_) {}

void TrafficLights::update(double time, const signals::Traffic& traffic) {
  now_ = time;
  traffic_ = traffic;
  soonest_.clear();
  if (controller_) show(controller_->update(time - started_, traffic));
  if (mode_ != Mode::ending || time < ends_) return;
  show(signals::Aspects(aspects_.size(), Aspect::red));
  if (time >= ends_ + program_.settings.all_red) mode_ = Mode::resting;
}

void TrafficLights::show(const signals::Aspects& aspects) {
  for (std::size_t link = 0; link < aspects.size(); ++link) {
    if (may_go(aspects[link]) != may_go(aspects_[link])) (may_go(aspects[link]) ? began_ : ended_)[link] = now_;
  }
  aspects_ = aspects;
}

void TrafficLights::ask_to_resume() {
  if (mode_ == Mode::resting) mode_ = Mode::resuming;
}

/// With the stage whose traffic has gone longest without a green.
void TrafficLights::start() {
  if (mode_ != Mode::resuming) return;
  const auto last_served = [&](const signals::Stage& stage) {
    double oldest = std::numeric_limits<double>::infinity();
    for (int link = 0; link < std::ssize(traffic_); ++link) {
      const bool is_served =
          std::ranges::any_of(stage, [&](int phase) { return serves(program_.layout, phase, link); });
      if (is_served && traffic_[link].is_ready()) oldest = std::min(oldest, ended_[link]);
    }
    return oldest;
  };
  program_.opening.stage = static_cast<int>(std::ranges::min_element(stages_, {}, last_served) - stages_.begin());
  controller_.emplace(program_, traffic_);
  started_ = now_;
  mode_ = Mode::running;
  update(now_, signals::Traffic(traffic_));
}

void TrafficLights::rest_when_greens_are_served() {
  if (!controller_) return;
  for (std::size_t link = 0; link < aspects_.size(); ++link) {
    if (may_go(aspects_[link]) && now_ < began_[link] + program_.settings.min_green) return;
  }
  for (const signals::SignalCrossing& crossing : program_.layout.crossings) {
    if (controller_->walk_signal(crossing.leg) != Light::red) return;
  }
  signals::Aspects yellows = aspects_;
  std::ranges::transform(yellows, yellows.begin(), signals::yellow_after);
  show(yellows);
  controller_.reset();
  ends_ = now_ + program_.settings.yellow;
  mode_ = Mode::ending;
}

double TrafficLights::soonest_green(int link) const {
  constexpr double horizon = 10.0;  // s; by then anyone who has set off is across
  constexpr double stride = 0.25;   // s
  if (may_go(aspects_[link]) || mode_ == Mode::resuming) return 0.0;
  if (!controller_) return std::numeric_limits<double>::infinity();
  if (soonest_.empty()) {
    soonest_.assign(aspects_.size(), horizon);
    signals::Controller forecast = *controller_;
    signals::Traffic traffic = traffic_;
    signals::Aspects shown = aspects_;
    for (int strides = 1; strides * stride < horizon; ++strides) {
      for (std::size_t one = 0; one < shown.size(); ++one) traffic[one].incoming *= may_go(shown[one]) ? 0 : 1;
      shown = forecast.update(now_ - started_ + strides * stride, traffic);
      for (std::size_t one = 0; one < shown.size(); ++one) {
        if (may_go(shown[one])) soonest_[one] = std::min(soonest_[one], (strides - 1) * stride);
      }
    }
  }
  return soonest_[link];
}

bool TrafficLights::call_crossing(int leg) {
  if (!controller_) return false;
  if (controller_->walk_signal(leg) == Light::green) return true;
  controller_->call_crossing(leg);
  return false;
}

}  // namespace lanefree::mixed
