#include "signal/logic/controller.hpp"

#include <algorithm>
#include <utility>

#include "base/invariant.hpp"
#include "signal/logic/max_pressure.hpp"
#include "signal/logic/webster.hpp"

namespace lanefree::signals {
namespace {

/// A ring that reaches the barrier before the others keeps its last green until they do.
void fill_out_rings(Layout& layout) {
  for (const Rings& rings : rings_of(layout)) {
    double longest = 0.0;
    for (const std::vector<int>& ring : rings) longest = std::max(longest, ring_length(layout, ring));
    for (const std::vector<int>& ring : rings) {
      layout.phases[ring.back()].timing.green += longest - ring_length(layout, ring);
    }
  }
}

}  // namespace

Controller::Controller(Program program, const Traffic& traffic)
    : program_(std::move(program)),
      barriers_(rings_of(program_.layout)),
      stages_(stages_of(program_.layout)),
      served_links_(program_.layout.phases.size()),
      stage_(program_.opening.stage),
      waiting_since_(traffic.size()),
      aspects_(traffic.size(), Aspect::give_way),
      walks_(program_.layout.crossings) {
  if (program_.policy == SignalPolicy::two_way_stop) aspects_ = program_.layout.phases.front().aspects;
  if (!has_signal(program_.policy)) return;
  for (int phase = 0; phase < std::ssize(served_links_); ++phase) {
    for (int link = 0; link < std::ssize(traffic); ++link) {
      if (serves(program_.layout, phase, link)) served_links_[phase].push_back(link);
    }
  }
  fill_out_rings(program_.layout);
  open(traffic);
}

void Controller::open(const Traffic& traffic) {
  time_batch(traffic);
  const Stage& stage = stages_.at(stage_);
  const PhaseTiming& timing = program_.layout.phases[stage.front()].timing;
  const double green = program_.policy == SignalPolicy::max_pressure
                           ? std::max(program_.settings.pressure_interval, timing.min_green)
                           : timing.green;
  const std::optional<double> progress = program_.opening.progress;
  const double start = progress ? timing.clearance() - *progress * (timing.clearance() + green) : 0.0;
  begin_stage(stage, start);
  decided_ = start;
}

void Controller::time_batch(const Traffic& traffic) {
  if (program_.policy != SignalPolicy::webster || program_.continuous) return;
  Layout& layout = program_.layout;
  const WebsterPlan plan = batch_plan(layout, traffic, program_.settings);
  for (std::size_t phase = 0; phase < plan.greens.size(); ++phase) {
    layout.phases[phase].timing.green = plan.greens[phase];
  }
}

const Aspects& Controller::update(double time, const Traffic& traffic) {
  if (!has_signal(program_.policy)) return aspects_;
  walks_.advance(time);
  run_clearances(time);
  answer_calls(time, traffic);
  if (program_.policy == SignalPolicy::max_pressure) {
    follow_pressure(time, traffic);
  } else {
    follow_sequence(time, traffic);
  }
  run_clearances(time);
  answer_calls(time, traffic);
  compose();
  // Before the opening stage's green, the signal is clearing from one that is not known.
  if (!reached(time, rings_.front().start)) std::ranges::fill(aspects_, Aspect::red);
  return aspects_;
}

void Controller::begin_stage(const Stage& stage, double time) {
  LANEFREE_INVARIANT(!stage.empty());
  barrier_ = program_.layout.phases[stage.front()].barrier;
  rings_.clear();
  for (const int phase : stage)
    rings_.push_back({.phase = phase, .start = time, .last_seen = time, .first_call = time});
  upcoming_.reset();
}

/// A fixed-time signal shows its clearances as they are. The others skip one that stops no one, and never go without
/// one that does, as they could by skipping a phase.
void Controller::end_green(Ring& ring, double time, std::optional<int> next) {
  ring.next = next;
  PhaseTiming timing = timing_of(ring);
  if (program_.policy != SignalPolicy::fixed_time) {
    const Aspects& aspects = program_.layout.phases[ring.phase].aspects;
    bool stops_any = false;
    for (std::size_t link = 0; link < aspects.size(); ++link) stops_any |= aspect_after(ring, link) < aspects[link];
    if (!stops_any) timing.yellow = timing.all_red = 0.0;
    if (stops_any && timing.yellow == 0)
      timing = {.yellow = program_.settings.yellow, .all_red = program_.settings.all_red};
  }
  ring.interval = Interval::yellow;
  ring.end = time + timing.yellow;
  ring.all_red = std::max(timing.all_red, walks_.cleared_at(ring.phase) - ring.end);
}

/// A pretimed phase has the time for its walk in every cycle, so a late call gets what is left of that.
void Controller::answer_calls(double time, const Traffic& traffic) {
  for (std::size_t index = 0; index < rings_.size(); ++index) {
    Ring& ring = rings_[index];
    if (ring.interval != Interval::green || !reached(time, ring.start)) continue;
    const bool offers_walk = std::exchange(ring.offers_walk, false);
    if (!walks_.called_since(ring.phase)) continue;
    if (is_pretimed()) {
      walks_.start_walks(ring.phase, ring.start);
    } else if (offers_walk || (reached(time, walks_.cleared_at(ring.phase)) && !has_conflicting_call(index, traffic))) {
      walks_.start_walks(ring.phase, time);
    }
  }
}

bool Controller::is_held_by_walk(const Ring& ring, double time) const {
  return !reached(time, walks_.cleared_at(ring.phase) - timing_of(ring).clearance());
}

/// Each interval starts when the last was due to end, so that the steps do not lengthen the cycle.
void Controller::run_clearances(double time) {
  bool all_clear = true;
  double cleared = 0.0;
  for (Ring& ring : rings_) {
    if (ring.interval == Interval::yellow && reached(time, ring.end)) {
      ring.interval = Interval::all_red;
      ring.end += ring.all_red;
    }
    const bool is_clear = ring.interval == Interval::all_red && reached(time, ring.end);
    all_clear &= is_clear && !ring.next;
    cleared = std::max(cleared, ring.end);
    if (is_clear && ring.next) {
      ring = {.phase = *ring.next, .start = ring.end, .last_seen = ring.end, .first_call = ring.end};
    }
  }
  if (all_clear && upcoming_) begin_stage(Stage(*upcoming_), cleared);
}

bool Controller::is_pretimed() const {
  return program_.policy == SignalPolicy::fixed_time ||
         (program_.policy == SignalPolicy::webster && !program_.settings.gap_out);
}

/// An actuated signal knows only its detectors. Webster's sees all who have arrived.
bool Controller::is_called(int phase, const Traffic& traffic) const {
  if (is_pretimed() || walks_.called_since(phase)) return true;
  const bool actuated = program_.policy == SignalPolicy::actuated;
  if (actuated && program_.layout.phases[phase].timing.recall != Recall::none) return true;
  return std::ranges::any_of(served_links_[phase], [&](int link) {
    const bool goes_already = std::ranges::any_of(rings_, [&](const Ring& ring) {
      return ring.phase != phase && ring.interval == Interval::green && serves(program_.layout, ring.phase, link);
    });
    return traffic[link].is_ready() && (traffic[link].detected || !actuated) && !goes_already;
  });
}

/// Only a phase that is still to come in another ring can be served without ending this ring's green.
bool Controller::has_conflicting_call(std::size_t ring, const Traffic& traffic) const {
  for (int phase = 0; phase < std::ssize(program_.layout.phases); ++phase) {
    const SignalPhase& other = program_.layout.phases[phase];
    if (other.barrier == barrier_) {
      const int running = rings_[other.ring].phase;
      if (phase == running || (phase > running && std::cmp_not_equal(other.ring, ring))) continue;
    }
    if (is_called(phase, traffic)) return true;
  }
  return false;
}

void Controller::watch_detectors(double time, const Traffic& traffic) {
  for (std::size_t index = 0; index < rings_.size(); ++index) {
    Ring& ring = rings_[index];
    const Aspects& aspects = program_.layout.phases[ring.phase].aspects;
    for (std::size_t link = 0; link < aspects.size(); ++link) {
      if (may_go(aspects[link]) && traffic[link].detected && !traffic[link].blocked) ring.last_seen = time;
    }
    if (!has_conflicting_call(index, traffic)) ring.first_call = time;
  }
}

bool Controller::green_is_over(const Ring& ring, double time, const Traffic& traffic) const {
  const PhaseTiming& timing = timing_of(ring);
  if (is_pretimed()) return reached(time, ring.start + timing.green);
  if (!reached(time, ring.start + timing.min_green) || is_held_by_walk(ring, time)) return false;
  if (program_.policy == SignalPolicy::actuated) {
    if (timing.recall == Recall::maximum) return reached(time, ring.start + timing.max_green);
    return time > ring.last_seen + timing.passage_time || reached(time, ring.first_call + timing.max_green);
  }
  const auto is_ready = [&](int link) { return traffic[link].is_ready(); };
  return reached(time, ring.start + timing.green) || std::ranges::none_of(served_links_[ring.phase], is_ready);
}

std::optional<int> Controller::next_in_ring(std::size_t ring, const Traffic& traffic) const {
  for (const int phase : barriers_[barrier_][ring]) {
    if (phase > rings_[ring].phase && is_called(phase, traffic)) return phase;
  }
  return std::nullopt;
}

/// Each ring's first phase with a call, or else its last, as dual entry has it. None if no other phase has a call.
std::optional<Stage> Controller::stage_across_barrier(const Traffic& traffic) const {
  const int count = static_cast<int>(barriers_.size());
  for (int offset = 1; offset <= count; ++offset) {
    Stage stage;
    bool is_wanted = false;
    for (const std::vector<int>& ring : barriers_[(barrier_ + offset) % count]) {
      const auto called = std::ranges::find_if(ring, [&](int phase) { return is_called(phase, traffic); });
      stage.push_back(called != ring.end() ? *called : ring.back());
      is_wanted |= called != ring.end() && (is_pretimed() || std::ranges::count(rings_, *called, &Ring::phase) == 0);
    }
    if (is_wanted) return stage;
  }
  return std::nullopt;
}

/// Pretimed rings each reach the barrier in their own time. The others wait there in green until all are ready.
void Controller::follow_sequence(double time, const Traffic& traffic) {
  if (program_.policy == SignalPolicy::actuated) watch_detectors(time, traffic);
  std::vector<Ring*> at_barrier;
  const auto end_time = [&](const Ring& ring) { return is_pretimed() ? ring.start + timing_of(ring).green : time; };
  for (std::size_t index = 0; index < rings_.size(); ++index) {
    Ring& ring = rings_[index];
    if (ring.interval != Interval::green || !green_is_over(ring, time, traffic)) continue;
    if (const std::optional<int> next = next_in_ring(index, traffic)) {
      end_green(ring, end_time(ring), next);
    } else {
      at_barrier.push_back(&ring);
    }
  }
  if (at_barrier.empty() || (!is_pretimed() && at_barrier.size() < rings_.size())) return;
  if (!upcoming_) upcoming_ = stage_across_barrier(traffic);
  if (!upcoming_) return;
  for (Ring* ring : at_barrier) end_green(*ring, end_time(*ring), std::nullopt);

  const int count = static_cast<int>(barriers_.size());
  const auto place_in_cycle = [&](const Stage& stage) {
    const auto barrier_of = [&](const Stage& one) { return program_.layout.phases[one.front()].barrier; };
    return (barrier_of(stage) - barrier_of(stages_[program_.opening.stage]) + count) % count;
  };
  const bool all_ended = std::ranges::count(rings_, Interval::green, &Ring::interval) == 0;
  if (all_ended && place_in_cycle(*upcoming_) <= place_in_cycle({rings_.front().phase})) time_batch(traffic);
}

void Controller::follow_pressure(double time, const Traffic& traffic) {
  const SignalSettings& settings = program_.settings;
  bool is_empty = settings.gap_out;
  for (const Ring& ring : rings_) {
    if (ring.interval != Interval::green || !reached(time, ring.start + timing_of(ring).min_green)) return;
    if (is_held_by_walk(ring, time)) return;
    decided_ = std::max(decided_, ring.start);
    is_empty &= std::ranges::none_of(served_links_[ring.phase], [&](int link) { return traffic[link].is_ready(); });
  }
  if (!is_empty && !reached(time, decided_ + settings.pressure_interval)) return;
  decided_ = time;
  const int chosen = stage_by_pressure(time, traffic);
  const Stage& stage = stages_[chosen];
  for (Ring& ring : rings_) ring.offers_walk = std::ranges::count(stage, ring.phase) > 0;
  if (std::exchange(stage_, chosen) == chosen) return;
  const bool crosses = program_.layout.phases[stage.front()].barrier != barrier_;
  if (crosses) upcoming_ = stage;
  for (std::size_t index = 0; index < rings_.size(); ++index) {
    if (crosses) {
      end_green(rings_[index], time, std::nullopt);
    } else if (stage[index] != rings_[index].phase) {
      end_green(rings_[index], time, stage[index]);
    }
  }
}

/// Under continuous arrivals a short queue could wait for ever behind long ones, so it is served after `max_cycle`.
/// So is a crossing, or as soon as no vehicle waits.
int Controller::stage_by_pressure(double time, const Traffic& traffic) {
  const Layout& layout = program_.layout;
  for (int link = 0; link < std::ssize(traffic); ++link) {
    if (serves(layout, stages_[stage_], link) || !traffic[link].is_ready()) waiting_since_[link] = time;
  }
  const auto longest = std::ranges::min_element(waiting_since_);
  if (const std::optional<int> phase = longest_called_phase()) {
    const double since = walks_.called_since(*phase).value_or(time);
    const bool is_overdue = since <= *longest && reached(time, since + program_.settings.max_cycle);
    if (is_overdue || std::ranges::none_of(traffic, &LinkTraffic::is_ready)) {
      const auto merit = [&](const Stage& stage) {
        return std::pair{std::ranges::count(stage, *phase), pressure(layout, stage, traffic)};
      };
      return static_cast<int>(std::ranges::max_element(stages_, {}, merit) - stages_.begin());
    }
  }
  if (!program_.continuous || !reached(time, *longest + program_.settings.max_cycle)) {
    return max_pressure_stage(layout, stages_, traffic, stage_);
  }
  const int link = static_cast<int>(longest - waiting_since_.begin());
  const auto merit = [&](const Stage& stage) {
    return std::pair{serves(layout, stage, link), pressure(layout, stage, traffic)};
  };
  return static_cast<int>(std::ranges::max_element(stages_, {}, merit) - stages_.begin());
}

std::optional<int> Controller::longest_called_phase() const {
  std::optional<int> longest;
  for (const SignalCrossing& crossing : program_.layout.crossings) {
    const std::optional<double> since = walks_.called_since(crossing.phase);
    if (since && (!longest || since < walks_.called_since(*longest))) longest = crossing.phase;
  }
  return longest;
}

/// What a link will get once the ring's clearance is over.
Aspect Controller::aspect_after(const Ring& ring, std::size_t link) const {
  const std::vector<SignalPhase>& phases = program_.layout.phases;
  if (ring.next) return phases[*ring.next].aspects[link];
  Aspect best = Aspect::red;
  for (const int phase : upcoming_.value_or(Stage())) best = std::max(best, phases[phase].aspects[link]);
  return best;
}

void Controller::compose() {
  std::ranges::fill(aspects_, Aspect::red);
  for (const Ring& ring : rings_) {
    for (std::size_t link = 0; link < aspects_.size(); ++link) {
      Aspect aspect = program_.layout.phases[ring.phase].aspects[link];
      if (ring.interval != Interval::green && may_go(aspect) && aspect_after(ring, link) < aspect) {
        aspect = ring.interval == Interval::yellow ? yellow_after(aspect) : Aspect::red;
      }
      aspects_[link] = std::max(aspects_[link], aspect);
    }
  }
}

}  // namespace lanefree::signals
