#include "verify/gap_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "model/road.hpp"
#include "verify/encounter.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {
namespace {

/// Polygon corners probed in one check, shared out among the vehicles: some seconds of work.
constexpr long probe_budget = 80'000'000;
constexpr std::size_t most_faults_per_vehicle = 20;

/// Every vehicle against a list of hazards: the kerbs, or the vehicles themselves.
class GapCheck {
 public:
  GapCheck(const Scenario& scenario, const std::vector<Sweep>& sweeps, std::vector<Hazard> hazards, Fault::Kind kind)
      : scenario_(scenario),
        sweeps_(sweeps),
        hazards_(std::move(hazards)),
        kind_(kind),
        margin_(on_road() ? scenario.safety.road_margin : scenario.safety.vehicle_margin) {}

  /// The tasks share nothing while they run, so the result is the same on any number of threads.
  GapFindings run() const {
    std::vector<double> glances(sweeps_.size());
    parallel_for(sweeps_.size(), [&](std::size_t i) { glances[i] = glance(i); });
    GapFindings all{{}, std::ranges::min(glances)};
    std::vector<GapFindings> each(sweeps_.size());
    parallel_for(sweeps_.size(), [&](std::size_t i) { each[i] = search(i, all.least_gap); });
    for (const GapFindings& one : each) {
      all.faults.insert(all.faults.end(), one.faults.begin(), one.faults.end());
      all.least_gap = std::min(all.least_gap, one.least_gap);
    }
    return all;
  }

 private:
  bool on_road() const { return kind_ == Fault::Kind::road_gap; }
  std::size_t first_hazard(std::size_t vehicle) const { return on_road() ? 0 : vehicle + 1; }

  double glance(std::size_t vehicle) const {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t k = first_hazard(vehicle); k < hazards_.size(); ++k) {
      least = Encounter(sweeps_[vehicle], hazards_[k]).glance(least);
    }
    return least;
  }

  GapFindings search(std::size_t vehicle, double known) const {
    const double allowed = margin_ - tolerance::gap;
    long budget = probe_budget / std::ssize(sweeps_);
    GapFindings found{{}, known};
    for (std::size_t k = first_hazard(vehicle); k < hazards_.size() && budget >= 0; ++k) {
      const Approach closest = Encounter(sweeps_[vehicle], hazards_[k]).search(allowed, found.least_gap, budget);
      found.least_gap = std::min(found.least_gap, closest.gap);
      if (closest.gap >= allowed + gap_resolution || found.faults.size() == most_faults_per_vehicle) continue;
      found.faults.push_back(fault(vehicle, k, closest));
    }
    if (budget < 0 && found.faults.empty()) {
      const std::string& id = scenario_.vehicles[vehicle].id;
      found.faults.push_back(
          {kind_, {id}, 0, 0, id + ": runs so close for so long that its gaps could not be established"});
    }
    return found;
  }

  Fault fault(std::size_t vehicle, std::size_t hazard, const Approach& closest) const {
    Fault result{kind_, {scenario_.vehicles[vehicle].id}, closest.time, margin_ - closest.gap};
    std::string other = hazard < scenario_.obstacles.size() ? fmt::format("obstacle {}", hazard + 1) : "the kerb";
    if (!on_road()) other = result.vehicles.emplace_back(scenario_.vehicles[hazard].id);
    result.message =
        fmt::format("{} and {}: {} {:.4f} m at {:.3f} s, which is {:.4f} m short of {} = {}", result.vehicles.front(),
                    other, closest.gap < 0 ? "they overlap by" : "the gap is", std::abs(closest.gap), closest.time,
                    result.excess, on_road() ? "road_margin" : "vehicle_margin", margin_);
    return result;
  }

  const Scenario& scenario_;
  const std::vector<Sweep>& sweeps_;
  std::vector<Hazard> hazards_;
  Fault::Kind kind_;
  double margin_;
};

}  // namespace

GapFindings check_vehicle_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps) {
  std::vector<Hazard> hazards(sweeps.size());
  for (std::size_t i = 0; i < sweeps.size(); ++i) hazards[i].vehicle = &sweeps[i];
  return GapCheck(scenario, sweeps, std::move(hazards), Fault::Kind::vehicle_gap).run();
}

GapFindings check_road_gaps(const Scenario& scenario, const std::vector<Sweep>& sweeps) {
  const std::vector<Polygon> polygons = kerbs(scenario);
  std::vector<Hazard> hazards(polygons.size());
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    hazards[i].polygon = polygons[i];
    hazards[i].box.cover(polygons[i], 0);
  }
  return GapCheck(scenario, sweeps, std::move(hazards), Fault::Kind::road_gap).run();
}

}  // namespace lanefree::verifier
