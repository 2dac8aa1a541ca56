#include "signal/logic/controller.hpp"

#include <algorithm>
#include <utility>

#include "signal/logic/max_pressure.hpp"
#include "signal/logic/webster.hpp"

namespace lanefree::signals {
namespace {

/// Allows for rounding in sums of steps.
bool reached(double time, double instant) { return time >= instant - 1e-6; }

}  // namespace

Controller::Controller(Program program, const Traffic& traffic)
    : program_(std::move(program)), phase_(program_.opening.phase), waiting_since_(traffic.size()) {
  if (program_.policy == SignalPolicy::all_way_stop) {
    aspects_.assign(traffic.size(), Aspect::give_way);
    return;
  }
  begin_green(0.0, traffic);
  if (!program_.opening.progress) return;
  const double clearance = program_.settings.yellow + program_.settings.all_red;
  green_start_ = clearance - *program_.opening.progress * (clearance + stage_end_);
  stage_end_ += green_start_;
  if (green_start_ > 0) {
    std::ranges::fill(aspects_, Aspect::red);
    begin_clearance(Stage::all_red, green_start_);
  }
}

const Aspects& Controller::update(double time, const Traffic& traffic) {
  if (program_.policy == SignalPolicy::all_way_stop) return aspects_;
  if (stage_ == Stage::green && green_is_over(time, traffic)) end_or_keep_green(time, traffic);
  if (stage_ == Stage::yellow && reached(time, stage_end_) && !yellow_is_needed(traffic)) {
    begin_clearance(Stage::all_red, time + program_.settings.all_red);
  }
  if (stage_ == Stage::all_red && reached(time, stage_end_)) begin_green(time, traffic);
  return aspects_;
}

void Controller::begin_green(double time, const Traffic& traffic) {
  stage_ = Stage::green;
  aspects_ = program_.layout.phases[phase_];
  green_start_ = time;
  extend_green(time, traffic);
}

void Controller::extend_green(double time, const Traffic& traffic) {
  const SignalSettings& settings = program_.settings;
  if (program_.policy == SignalPolicy::max_pressure) {
    stage_end_ = std::max(time + settings.pressure_interval, green_start_ + settings.min_green);
    return;
  }
  if (greens_.empty()) {
    const auto ratios_of = program_.continuous ? flow_ratios : batch_flow_ratios;
    greens_ = webster_plan(ratios_of(program_.layout, traffic, settings), settings).greens;
  }
  stage_end_ = time + greens_[phase_];
}

void Controller::end_or_keep_green(double time, const Traffic& traffic) {
  const int next = program_.policy == SignalPolicy::webster ? next_in_cycle(traffic) : next_by_pressure(time, traffic);
  const int phases = static_cast<int>(program_.layout.phases.size());
  const auto place_in_cycle = [&](int phase) { return (phase - program_.opening.phase + phases) % phases; };
  if (place_in_cycle(next) <= place_in_cycle(phase_)) greens_.clear();
  if (std::exchange(phase_, next) == next) {
    extend_green(time, traffic);
    return;
  }
  begin_clearance(Stage::yellow, time + program_.settings.yellow);
  if (std::ranges::none_of(aspects_, is_yellow)) begin_green(time, traffic);
}

void Controller::begin_clearance(Stage stage, double end) {
  stage_ = stage;
  stage_end_ = end;
  for (std::size_t link = 0; link < aspects_.size(); ++link) {
    const Aspect next = program_.layout.phases[phase_][link];
    const bool goes_on = aspects_[link] == next || (aspects_[link] == Aspect::give_way && next == Aspect::green);
    if (aspects_[link] == Aspect::red || goes_on) continue;
    aspects_[link] = stage == Stage::yellow ? yellow_after(aspects_[link]) : Aspect::red;
  }
}

bool Controller::green_is_over(double time, const Traffic& traffic) const {
  if (reached(time, stage_end_)) return true;
  const SignalSettings& settings = program_.settings;
  return settings.gap_out && reached(time, green_start_ + settings.min_green) &&
         !is_called(program_.layout, phase_, traffic) &&
         std::ranges::any_of(traffic, [](const LinkTraffic& link) { return link.incoming > 0; });
}

bool Controller::yellow_is_needed(const Traffic& traffic) const {
  for (std::size_t link = 0; link < aspects_.size(); ++link) {
    if (is_yellow(aspects_[link]) && traffic[link].cannot_stop) return true;
  }
  return false;
}

int Controller::next_in_cycle(const Traffic& traffic) const {
  const int phases = static_cast<int>(program_.layout.phases.size());
  for (int offset = 1; offset < phases; ++offset) {
    const int phase = (phase_ + offset) % phases;
    if (!program_.settings.gap_out || is_called(program_.layout, phase, traffic)) return phase;
  }
  return phase_;
}

/// Under continuous arrivals a short queue could wait for ever behind long ones, so it is served after `max_cycle`.
int Controller::next_by_pressure(double time, const Traffic& traffic) {
  const Layout& layout = program_.layout;
  for (int link = 0; link < std::ssize(traffic); ++link) {
    if (serves(layout, phase_, link) || !traffic[link].is_ready()) waiting_since_[link] = time;
  }
  const auto longest = std::ranges::min_element(waiting_since_);
  if (program_.continuous && reached(time, *longest + program_.settings.max_cycle)) {
    for (int phase = 0; phase < std::ssize(layout.phases); ++phase) {
      if (serves(layout, phase, static_cast<int>(longest - waiting_since_.begin()))) return phase;
    }
  }
  return max_pressure_phase(layout, traffic, phase_);
}

}  // namespace lanefree::signals
