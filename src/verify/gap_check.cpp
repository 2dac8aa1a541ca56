#include "verify/gap_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "base/parallel.hpp"
#include "model/road.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {
namespace {

constexpr std::size_t most_faults_per_vehicle = 20;

Fault::Kind fault_kind(const Hazard& hazard) {
  if (hazard.with_pedestrian) return Fault::Kind::pedestrian_gap;
  return hazard.vehicle != nullptr ? Fault::Kind::vehicle_gap : Fault::Kind::road_gap;
}

/// Empty where the two are on time.
std::string lateness(const Hazard& hazard, TimePair time) {
  constexpr double shown = 5e-4;  // s
  const double early = time.other - time.own;
  if (std::abs(early) < shown) return "";
  return fmt::format(" if {} runs {:.3f} s {} (time_gap = {})", hazard.vehicle->id, std::abs(early),
                     early > 0 ? "early" : "late", hazard.time_gap);
}

Fault gap_fault(const Sweep& vehicle, const Hazard& hazard, const Approach& closest, double margin) {
  const bool moves = hazard.vehicle != nullptr;
  Fault fault{fault_kind(hazard), {vehicle.id}, closest.time.own, margin - closest.gap};
  if (moves) fault.vehicles.push_back(hazard.vehicle->id);
  fault.message =
      fmt::format("{} and {}: {} {:.4f} m at {:.3f} s{}, which is {:.4f} m short of {} = {}", vehicle.id,
                  moves ? hazard.vehicle->id : hazard.name, closest.gap < 0 ? "they overlap by" : "the gap is",
                  std::abs(closest.gap), fault.time, lateness(hazard, closest.time), fault.excess,
                  hazard.with_pedestrian ? "crossings.margin"
                  : moves                ? "vehicle_margin"
                                         : "road_margin",
                  margin);
  return fault;
}

/// The tasks share nothing while they run, so the result is the same on any number of threads.
GapFindings check_all_gaps(const Safety& safety, const std::vector<Sweep>& sweeps,
                           const std::function<std::span<const Hazard>(std::size_t)>& hazards_of) {
  std::vector<double> glances(sweeps.size(), std::numeric_limits<double>::infinity());
  parallel_for(sweeps.size(), [&](std::size_t i) {
    for (const Hazard& hazard : hazards_of(i)) glances[i] = Encounter(sweeps[i], hazard).glance(glances[i]);
  });
  GapFindings all{{}, std::ranges::min(glances)};
  std::vector<GapFindings> each(sweeps.size());
  parallel_for(sweeps.size(), [&](std::size_t i) {
    long budget = gap_budget / std::ssize(sweeps);
    each[i] = check_gaps(safety, sweeps[i], hazards_of(i), all.least_gap, budget);
  });
  for (const GapFindings& one : each) {
    all.faults.insert(all.faults.end(), one.faults.begin(), one.faults.end());
    all.least_gap = std::min(all.least_gap, one.least_gap);
  }
  return all;
}

}  // namespace

std::vector<Hazard> road_hazards(const Scenario& scenario) {
  std::vector<Hazard> hazards;
  for (Polygon& polygon : kerbs(scenario)) {
    Hazard& hazard = hazards.emplace_back(Hazard{.polygon = std::move(polygon)});
    hazard.box.cover(hazard.polygon, 0);
    hazard.name = hazards.size() <= scenario.obstacles.size() ? fmt::format("obstacle {}", hazards.size()) : "the kerb";
  }
  return hazards;
}

GapFindings check_gaps(const Safety& safety, const Sweep& vehicle, std::span<const Hazard> hazards, double known,
                       long& budget) {
  GapFindings found{{}, known};
  for (const Hazard& hazard : hazards) {
    const double margin = hazard.vehicle != nullptr ? safety.vehicle_margin : safety.road_margin;
    const double allowed = margin - tolerance::gap;
    const Approach closest = Encounter(vehicle, hazard).search(allowed, found.least_gap, budget);
    found.least_gap = std::min(found.least_gap, closest.gap);
    if (closest.gap < allowed + gap_resolution && found.faults.size() < most_faults_per_vehicle) {
      found.faults.push_back(gap_fault(vehicle, hazard, closest, margin));
    }
    if (budget >= 0) continue;
    if (found.faults.empty()) {
      found.faults.push_back({fault_kind(hazard),
                              {vehicle.id},
                              vehicle.times.front(),
                              0,
                              vehicle.id + ": runs so close for so long that its gaps could not be established"});
    }
    break;
  }
  return found;
}

GapFindings check_vehicle_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps) {
  std::vector<Hazard> hazards;
  hazards.reserve(sweeps.size());
  for (const Sweep& sweep : sweeps) hazards.push_back(vehicle_hazard(scenario, sweep));
  return check_all_gaps(scenario.safety, sweeps, [&](std::size_t i) { return std::span(hazards).subspan(i + 1); });
}

GapFindings check_road_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps) {
  const std::vector<Hazard> hazards = road_hazards(scenario);
  return check_all_gaps(scenario.safety, sweeps, [&](std::size_t) { return std::span(hazards); });
}

}  // namespace lanefree::verifier
