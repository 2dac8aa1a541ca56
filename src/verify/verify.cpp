#include "lanefree/verify.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "model/check.hpp"
#include "verify/comfort.hpp"
#include "verify/gap_check.hpp"
#include "verify/shape_check.hpp"
#include "verify/vehicle_check.hpp"

namespace lanefree {
namespace verifier {
namespace {

void add_faults(Verdict& verdict, const std::vector<Fault>& faults) {
  verdict.faults.insert(verdict.faults.end(), faults.begin(), faults.end());
}

/// Drives each vehicle and judges it by itself.
std::vector<Sweep> judge_vehicles(const Scenario& scenario, const std::vector<const Track*>& tracks, Verdict& verdict) {
  Score& score = verdict.score;
  std::vector<Sweep> sweeps(tracks.size());
  std::vector<VehicleFindings> findings(tracks.size());
  std::vector<double> jerks(tracks.size());
  parallel_for(tracks.size(), [&](std::size_t i) {
    const Vehicle& vehicle = scenario.vehicles[i];
    Motion motion = drive_track(dynamics_of(scenario, vehicle), start_state(vehicle), *tracks[i]);
    findings[i] = check_vehicle(vehicle, *tracks[i], motion);
    jerks[i] = peak_jerk(motion);
    sweeps[i] = sweep_of(std::move(motion), score.crossing_time);
  });
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    add_faults(verdict, findings[i].faults);
    score.peak_lateral_acceleration = std::max(score.peak_lateral_acceleration, findings[i].peak_lateral_acceleration);
    score.peak_jerk = std::max(score.peak_jerk, jerks[i]);
    score.acceleration_effort += acceleration_effort(sweeps[i].motion);
  }
  return sweeps;
}

void judge_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps, Verdict& verdict) {
  const GapFindings between = check_vehicle_gaps(scenario, sweeps);
  add_faults(verdict, between.faults);
  if (sweeps.size() > 1) verdict.score.least_vehicle_gap = between.least_gap;
  const GapFindings road = check_road_gaps(scenario, sweeps);
  add_faults(verdict, road.faults);
  verdict.score.least_road_gap = road.least_gap;
}

}  // namespace
}  // namespace verifier

bool Verdict::can_be_driven() const {
  return std::ranges::none_of(faults, [](const Fault& fault) { return fault.kind == Fault::Kind::shape; });
}

Verdict verify(const Scenario& scenario, const Plan& plan) {
  check_settings(scenario);
  check_vehicles(scenario);
  const verifier::MatchedTracks matched = verifier::match_tracks(scenario, plan);
  Verdict verdict{.faults = matched.faults, .score = {.time_bound = time_bound(scenario)}};
  if (!verdict.faults.empty()) return verdict;
  verdict.score.crossing_time = plan.crossing_time;
  verifier::judge_gaps(scenario, verifier::judge_vehicles(scenario, matched.tracks, verdict), verdict);
  verdict.ok = verdict.faults.empty();
  return verdict;
}

}  // namespace lanefree
