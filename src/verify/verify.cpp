#include "lanefree/verify.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "model/check.hpp"
#include "model/crossings.hpp"
#include "verify/flow_judge.hpp"
#include "verify/gap_check.hpp"
#include "verify/kerb_check.hpp"
#include "verify/road_end.hpp"
#include "verify/shape_check.hpp"
#include "verify/vehicle_check.hpp"

namespace lanefree {
namespace verifier {
namespace {

/// Drives each vehicle and judges it by itself.
std::vector<Sweep> judge_vehicles(const Scenario& scenario, const std::vector<const Track*>& tracks, Verdict& verdict) {
  std::vector<Sweep> sweeps(tracks.size());
  std::vector<VehicleFindings> findings(tracks.size());
  const RoadEnd road_end(scenario.intersection);
  parallel_for(tracks.size(), [&](std::size_t i) {
    const Vehicle& vehicle = scenario.vehicles[i];
    Motion motion = drive_track(dynamics_of(scenario, vehicle), start_state(vehicle), *tracks[i]);
    findings[i] = check_vehicle(vehicle, *tracks[i], motion);
    road_end.check(vehicle.id, motion, findings[i].faults);
    sweeps[i] = sweep_of(vehicle.id, std::move(motion));
  });
  for (const VehicleFindings& one : findings) one.add_to(verdict);
  return sweeps;
}

void judge_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps, Verdict& verdict) {
  const GapFindings between = check_vehicle_gaps(scenario, sweeps);
  const GapFindings road = check_road_gaps(scenario, sweeps);
  for (const GapFindings* gaps : {&between, &road}) {
    verdict.faults.insert(verdict.faults.end(), gaps->faults.begin(), gaps->faults.end());
  }
  if (sweeps.size() > 1) verdict.score.least_vehicle_gap = between.least_gap;
  verdict.score.least_road_gap = road.least_gap;
}

Verdict judge_batch(const Scenario& scenario, const Plan& plan) {
  if (scenario.vehicles.empty()) {
    return {.faults = {
                {.message = "the scenario has no vehicles, and the plan is no flow's: none of its own names a type"}}};
  }
  check_vehicles(scenario);
  const MatchedTracks matched = match_tracks(scenario, plan);
  Verdict verdict{.faults = matched.faults, .score = {.time_bound = time_bound(scenario)}};
  if (!verdict.faults.empty()) return verdict;
  verdict.score.crossing_time = plan.crossing_time;
  judge_gaps(scenario, judge_vehicles(scenario, matched.tracks, verdict), verdict);
  if (!plan.people.empty()) verdict.notes.emplace_back("its people were not checked, as only a flow has any");
  verdict.ok = verdict.faults.empty();
  return verdict;
}

Verdict judge_flow(const Scenario& scenario, const Plan& plan) {
  const MatchedTracks ordered = order_tracks(scenario, plan);
  if (!ordered.faults.empty()) return {.faults = ordered.faults, .flow = true};
  constexpr long batches_of_work = 25;
  FlowJudge judge(scenario, batches_of_work * gap_budget);
  std::vector<Walk> people = plan.people;
  const auto start_of = [](const Walk& walk) { return std::isnan(walk.start) ? 0.0 : walk.start; };
  std::ranges::stable_sort(people, {}, start_of);
  auto walk = people.begin();
  const auto add_people_before = [&](double time) {
    for (; walk != people.end() && start_of(*walk) <= time; ++walk) {
      throw_if_interrupted();
      judge.add(*walk);
    }
  };
  for (const Track* track : ordered.tracks) {
    throw_if_interrupted();
    if (!track->times.empty()) add_people_before(track->times.front());
    judge.add(*track);
  }
  add_people_before(std::numeric_limits<double>::infinity());
  Verdict verdict = judge.verdict();
  if (people.empty() && has_pedestrians(scenario.demand)) {
    verdict.notes.emplace_back("the scenario has pedestrians and the plan lists no people, so none was checked");
  }
  return verdict;
}

}  // namespace
}  // namespace verifier

bool Verdict::can_be_driven() const {
  return std::ranges::none_of(faults, [](const Fault& fault) { return fault.kind == Fault::Kind::shape; });
}

Verdict verify(const Scenario& scenario, const Plan& plan) {
  check_settings(scenario);
  Verdict verdict =
      verifier::is_flow(scenario, plan) ? verifier::judge_flow(scenario, plan) : verifier::judge_batch(scenario, plan);
  if (auto note = verifier::kerb_note(scenario, plan)) verdict.notes.push_back(std::move(*note));
  return verdict;
}

}  // namespace lanefree
