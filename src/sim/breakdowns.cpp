#include "sim/breakdowns.hpp"

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "model/errors.hpp"
#include "model/margins.hpp"
#include "sim/driven_run.hpp"
#include "sim/noise.hpp"
#include "sim/plan_clock.hpp"

namespace lanefree::sim {
namespace breakdown {
namespace {

constexpr double step = Reference::step;

struct Party {
  const RecordedTrack* recorded = nullptr;
  Dynamics dynamics;
  Reference plan;
  PlanClock clock;
};

/// s after the fault.
double alarm_heard(const Errors& errors, Random& random) {
  constexpr double never_heard = 30.0;  // s, by when a vehicle has left
  double delay = errors.message_delay;
  while (delay < never_heard && random.uniform() < errors.message_loss) delay += alarm_interval;
  return delay;
}

/// Those who are furthest behind their plans go first, and the others join as the clock reaches them.
/// Returns the step at which the first moves off.
std::int64_t restart(std::vector<Party>& parties, const std::vector<double>& paces) {
  constexpr std::int64_t settling = 40;  // steps, for the true vehicles to come to rest too
  std::int64_t start = 0;
  double hindmost = parties.front().clock.readings.back();
  for (const Party& party : parties) {
    start = std::max(start, party.clock.last_step() + settling);
    hindmost = std::min(hindmost, party.clock.readings.back());
  }
  for (Party& party : parties) {
    party.clock.rest_until(start + std::llround((party.clock.readings.back() - hindmost) / step));
    party.clock.run(paces);
  }
  return start;
}

std::vector<Impact> impacts_among(const Scenario& actual, const std::vector<Party>& parties, std::uint64_t seed) {
  std::vector<DrivenPath> paths;
  paths.reserve(parties.size());
  for (const Party& party : parties) {
    paths.push_back(drive_vehicle(actual, party.recorded->track.type, retimed(party.plan, party.clock, party.dynamics),
                                  seed, party.recorded->index));
  }
  std::ranges::stable_sort(paths, {}, &DrivenPath::first_step);
  ContactJudge judge(actual);
  for (DrivenPath& path : paths) judge.add(std::move(path));
  return judge.findings().impacts;
}

}  // namespace
}  // namespace breakdown

flow::BreakdownEvent simulate_breakdown(const Scenario& actual, const std::vector<RecordedTrack>& tracks,
                                        std::uint64_t seed, std::size_t stopping, double time, Random random) {
  using breakdown::step;
  const Errors errors = scaled(actual.errors);
  const std::vector<double> slowing = common_slowing(actual);
  const std::vector<double> restarting = common_restart(actual);
  const std::int64_t fault = std::llround(time / step);
  const double horizon = time + static_cast<double>(slowing.size() + restarting.size()) * step;
  std::vector<breakdown::Party> parties;
  for (std::size_t k = 0; k < tracks.size(); ++k) {
    const Track& track = tracks[k].track;
    if (k != stopping && (track.times.back() < time || track.times.front() > horizon)) continue;
    const Dynamics dynamics{actual.types.at(track.type), actual.sideslip_in_course};
    // Its feedforward cannot lead an alarm, so its reference changes that much later.
    const double reacts =
        TrackerDesign(errors).preview() + (k == stopping ? 0.0 : breakdown::alarm_heard(errors, random));
    breakdown::Party party{&tracks[k], dynamics, reference_of(dynamics, track),
                           PlanClock(fault + std::llround(reacts / step))};
    party.clock.run(errors.safe_stops
                        ? slowing
                        : hard_braking(party.plan, party.clock.readings.front(), dynamics.type.max_deceleration));
    parties.push_back(std::move(party));
  }
  const std::int64_t moves_off = breakdown::restart(parties, restarting);

  flow::BreakdownEvent event;
  bool recovers = true;
  for (const Impact& impact : breakdown::impacts_among(actual, parties, seed)) {
    if (impact.step < fault) continue;
    recovers = false;
    if (impact.step < moves_off) event.impact_speed = std::max(event.impact_speed.value_or(0.0), impact.speed);
  }
  std::int64_t recovered = fault;
  for (const breakdown::Party& party : parties) recovered = std::max(recovered, party.clock.last_step());
  if (recovers) event.recovery_time = static_cast<double>(recovered - fault) * step;
  return event;
}

std::vector<flow::BreakdownEvent> simulate_breakdowns(const Scenario& actual, const std::vector<RecordedTrack>& tracks,
                                                      const flow::Job& job) {
  std::vector<std::size_t> measured;
  for (std::size_t k = 0; k < tracks.size(); ++k) {
    const double entry = tracks[k].track.times.front();
    if (entry >= job.warm_up && entry < job.warm_up + job.measured) measured.push_back(k);
  }
  std::vector<flow::BreakdownEvent> events(measured.empty() ? 0 : job.breakdowns);
  parallel_for(events.size(), [&](std::size_t k) {
    throw_if_interrupted();
    Random random = stream_of(job.request.seed, Stream::breakdowns, k);
    const std::size_t stopping = measured[random.index(measured.size())];
    const std::vector<double>& times = tracks[stopping].track.times;
    const double time = random.uniform(times.front(), times.back());
    events[k] = simulate_breakdown(actual, tracks, job.request.seed, stopping, time, random);
  });
  return events;
}

}  // namespace lanefree::sim
