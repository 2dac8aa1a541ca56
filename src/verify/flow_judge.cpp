#include "verify/flow_judge.hpp"

#include <fmt/core.h>

#include <cmath>
#include <list>

#include "model/limits.hpp"
#include "verify/gap_check.hpp"
#include "verify/gate_check.hpp"
#include "verify/pedestrian_check.hpp"
#include "verify/road_end.hpp"
#include "verify/shape_check.hpp"
#include "verify/vehicle_check.hpp"

namespace lanefree {

struct FlowJudge::Window {
  Window(const Scenario& given, long gap_work)
      : scenario(given),
        gates(scenario),
        road(verifier::road_hazards(scenario)),
        road_end(scenario.intersection),
        people(scenario),
        work_left(gap_work) {}

  /// Empty if the track can be driven, and is then the latest to have entered.
  std::string admit(const Track& track) {
    if (std::string flaw = verifier::flow_track_flaw(scenario, track); !flaw.empty()) return flaw;
    const double entry = track.times.front();
    if (entry < last_entry)
      return fmt::format("enters at {} s, but comes after one that enters at {} s", entry, last_entry);
    last_entry = entry;
    inside.remove_if(
        [&](const verifier::Sweep& sweep) { return sweep.times.back() + scenario.safety.time_gap < entry; });
    std::size_t steps = verifier::sample_count(dynamics_for(track), track.states.front().speed, track);
    for (const verifier::Sweep& sweep : inside) steps += sweep.motion.samples.size();
    if (std::ssize(inside) < limits::vehicles && steps <= limits::steps_at_once) return "";
    return fmt::format("makes {} vehicles with {} integration steps inside at once; at most {} and {} can be checked",
                       inside.size() + 1, steps, limits::vehicles, limits::steps_at_once);
  }

  Dynamics dynamics_for(const Track& track) const {
    return {scenario.types.at(track.type), scenario.sideslip_in_course};
  }

  void judge(const Track& track) {
    verifier::Motion motion = verifier::drive_track(dynamics_for(track), track.states.front(), track);
    const double top_speed = gates.add(track, motion, found.faults);
    verifier::check_limits(track, motion, top_speed).add_to(found);
    road_end.check(track.id, motion, found.faults);
    found.score.crossing_time = std::max(found.score.crossing_time, track.times.back());

    verifier::Sweep sweep = verifier::sweep_of(track.id, std::move(motion));
    std::vector<verifier::Hazard> others;
    others.reserve(inside.size());
    for (const verifier::Sweep& other : inside) others.push_back(verifier::vehicle_hazard(scenario, other));
    judge_gaps(sweep, others, least_vehicle_gap);
    judge_gaps(sweep, road, least_road_gap);
    people.check_vehicle(sweep, found.faults);
    inside.push_back(std::move(sweep));
  }

  /// Work that easy tracks leave unused is saved up for hard ones, as far as one batch's worth.
  void judge_gaps(const verifier::Sweep& sweep, std::span<const verifier::Hazard> hazards, double& least_gap) {
    constexpr long allowance = 200'000;
    const long granted = std::min({std::max(budget, 0L) + allowance, verifier::gap_budget, work_left});
    budget = granted;
    const verifier::GapFindings gaps = verifier::check_gaps(scenario.safety, sweep, hazards, least_gap, budget);
    work_left = std::max(work_left - (granted - budget), 0L);
    found.faults.insert(found.faults.end(), gaps.faults.begin(), gaps.faults.end());
    least_gap = gaps.least_gap;
  }

  Scenario scenario;
  verifier::GateCheck gates;
  std::vector<verifier::Hazard> road;
  verifier::RoadEnd road_end;
  verifier::PedestrianCheck people;
  std::list<verifier::Sweep> inside;  ///< and those that left within the time gap
  Verdict found;
  double last_entry = 0.0;
  double least_vehicle_gap = std::numeric_limits<double>::infinity();
  double least_road_gap = std::numeric_limits<double>::infinity();
  long budget = verifier::gap_budget;
  long work_left;
  std::size_t not_judged = 0;
};

FlowJudge::FlowJudge(const Scenario& scenario, long gap_work) : window_(std::make_unique<Window>(scenario, gap_work)) {}

FlowJudge::~FlowJudge() = default;

void FlowJudge::add(const Track& track) {
  std::vector<Fault>& faults = window_->found.faults;
  if (faults.size() >= limits::faults) {
    ++window_->not_judged;
  } else if (const std::string flaw = window_->admit(track); !flaw.empty()) {
    faults.push_back(verifier::shape_fault(track.id, flaw));
  } else {
    window_->judge(track);
  }
}

void FlowJudge::add(const Walk& walk) {
  std::vector<Fault>& faults = window_->found.faults;
  if (faults.size() < limits::faults) window_->people.add(walk, window_->inside, faults);
}

Verdict FlowJudge::verdict() const {
  const Window& window = *window_;
  Verdict result = window.found;
  for (Fault& fault : window.gates.last_faults()) result.faults.push_back(std::move(fault));
  if (std::isfinite(window.least_vehicle_gap)) result.score.least_vehicle_gap = window.least_vehicle_gap;
  if (std::isfinite(window.least_road_gap)) result.score.least_road_gap = window.least_road_gap;
  result.score.least_pedestrian_gap = window.people.least_gap();
  if (window.not_judged > 0) {
    result.notes.push_back(
        fmt::format("judging stopped after {} faults; vehicles left out of the verdict and score: {}",
                    window.found.faults.size(), window.not_judged));
  }
  result.flow = true;
  result.ok = result.faults.empty();
  return result;
}

}  // namespace lanefree
