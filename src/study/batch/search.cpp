#include "study/batch/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/counted.hpp"
#include "base/interrupt.hpp"
#include "control/registry.hpp"
#include "model/batches.hpp"
#include "study/batch/settings.hpp"

namespace lanefree {
namespace {

/// The planner has some luck in it, so one failure says little about the next size.
constexpr std::size_t failures_to_stop = 3;

constexpr int least_fall_vehicles = 20;
constexpr int least_fall_points = 3;
constexpr double fallen_share = 0.9;

bool keeps_failing(const std::vector<Crossing>& crossings) {
  return crossings.size() >= failures_to_stop &&
         std::none_of(crossings.end() - failures_to_stop, crossings.end(),
                      [](const Crossing& crossing) { return crossing.figures.crossing_time.has_value(); });
}

/// The most that a batch's throughput may be, given the noise.
double throughput_ceiling(const BatchResult& figures) {
  const auto interval = figures.throughput_interval();
  return interval ? interval->high : figures.throughput().value_or(0.0);
}

/// Whether the vehicles added since an earlier batch went through at `rate` veh/h or more, so that larger batches
/// would come back to that rate.
bool gaining_at(double rate, const BatchResult& earlier, const BatchResult& last) {
  if (!earlier.crossing_time || !last.crossing_time) return false;
  return 3600.0 * (last.vehicles - earlier.vehicles) >= rate * (*last.crossing_time - *earlier.crossing_time);
}

/// For the estimate of time left: simulation grows about linearly with the batch, and planning faster.
double expected_work(int vehicles) { return std::pow(vehicles, 1.5); }

Plan restricted_to(const Scenario& batch, Plan plan) {
  std::erase_if(plan.vehicles,
                [&](const Track& track) { return std::ranges::count(batch.vehicles, track.id, &Vehicle::id) == 0; });
  return plan;
}

bool contains_batch(const Scenario& larger, const Scenario& batch) {
  return std::ranges::all_of(batch.vehicles,
                             [&](const Vehicle& vehicle) { return std::ranges::count(larger.vehicles, vehicle) > 0; });
}

}  // namespace

const Crossing* peak_of(const std::vector<Crossing>& crossings) {
  const auto peak =
      std::ranges::max_element(crossings, {}, [](const Crossing& one) { return one.figures.throughput(); });
  return peak != crossings.end() && peak->figures.crossing_time ? &*peak : nullptr;
}

bool throughput_fell(const std::vector<Crossing>& crossings) {
  const Crossing* peak = peak_of(crossings);
  if (peak == nullptr || &crossings.back() - peak < least_fall_points) return false;
  const BatchResult& last = crossings.back().figures;
  const int peak_size = peak->figures.vehicles;
  // A batch that needs one more cycle loses up to half its throughput, and has it back by twice the size.
  if (!last.crossing_time || last.vehicles < peak_size + std::max(peak_size, least_fall_vehicles)) return false;

  const double best = peak->figures.throughput().value_or(0.0);
  const int halfway = (peak_size + last.vehicles) / 2;
  return std::none_of(peak + 1, &crossings.back() + 1, [&](const Crossing& later) {
    return later.figures.vehicles <= halfway ? gaining_at(best, later.figures, last)
                                             : throughput_ceiling(later.figures) >= fallen_share * best;
  });
}

void pass_plans_down(const Scenario& scenario, std::vector<Crossing>& crossings) {
  struct Donor {
    Scenario batch;
    const Plan* plan = nullptr;
  };
  std::vector<Donor> donors;  // the larger batches, fastest first
  for (std::size_t k = crossings.size(); k-- > 0;) {
    Crossing& crossing = crossings[k];
    throw_if_interrupted();
    if (donors.empty() && !crossing.plan) continue;
    Scenario batch = with_vehicles(scenario, crossing.figures.vehicles);
    for (const Donor& donor : donors) {
      if (donor.plan->crossing_time >= crossing.figures.crossing_time.value_or(INFINITY)) break;
      if (!contains_batch(donor.batch, batch)) continue;
      Plan plan = restricted_to(batch, *donor.plan);
      if (const Verdict verdict = verify(batch, plan); verdict.ok) {
        adopt_plan(crossing, std::move(plan), verdict.score);
        crossing.notes.clear();  // they were about the search that this plan beats
      }
    }
    const std::optional<Plan>& kept = crossing.plan;
    if (!kept) continue;
    const auto slower = [&](const Donor& donor) { return donor.plan->crossing_time >= kept->crossing_time; };
    donors.insert(std::ranges::find_if(donors, slower), {std::move(batch), &*kept});
  }
}

std::vector<Curve> search_capacity(const Scenario& scenario, const StudyOptions& options,
                                   const BatchFactory& make_controller, const std::filesystem::path& folder,
                                   const StepListener& on_step) {
  const std::vector<int> sizes = sizes_that_fit(scenario, options.batch_sizes);
  double all_work = 0.0;
  for (const int size : sizes) all_work += expected_work(size);

  std::vector<std::unique_ptr<BatchControl>> controllers;
  std::vector<Curve> curves;
  for (const std::string& name : options.controls) {
    controllers.push_back(make_controller(name, folder));
    curves.push_back({.name = name, .saturation_flow = controllers.back()->saturation_flow(scenario)});
  }
  // Size by size rather than control by control, so that the pace so far tells the time left.
  double work_done = 0.0;
  for (const int size : sizes) {
    const Scenario batch = with_vehicles(scenario, size);
    for (std::size_t k = 0; k < curves.size(); ++k) {
      Curve& curve = curves[k];
      if (curve.fell || keeps_failing(curve.crossings)) continue;
      on_step(fmt::format("{}, {}", counted(size, "vehicle"), curve.name), work_done / all_work);
      throw_if_interrupted();
      curve.crossings.push_back(controllers[k]->cross(batch));
      curve.crossings.back().figures.vehicles = size;
      curve.fell = size != sizes.back() && throughput_fell(curve.crossings);
    }
    work_done += expected_work(size);
  }
  for (Curve& curve : curves) {
    if (is_lane_free(curve.name)) pass_plans_down(scenario, curve.crossings);
  }
  return curves;
}

}  // namespace lanefree
