#include "study/batch/settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/counted.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "model/batches.hpp"

namespace lanefree {
namespace {

constexpr int first_default_size = 3;
constexpr int last_single_step = 30;

/// Every size while plans are cheap, and then steps that grow with the batch, until the legs are full.
std::vector<int> automatic_sizes(const Scenario& scenario) {
  constexpr double growth = 0.1;
  const int most = std::min(most_vehicles(scenario), most_batch_vehicles);
  std::vector<int> sizes = sweep_sizes(scenario);
  while (sizes.back() < most) sizes.push_back(std::min(static_cast<int>((1 + growth) * sizes.back()), most));
  return sizes;
}

std::vector<int> ordered_sizes(std::vector<int> sizes, const Scenario& scenario) {
  if (sizes.empty()) sizes = automatic_sizes(scenario);
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  for (const int size : {sizes.front(), sizes.back()}) {
    if (size < 1 || size > most_batch_vehicles) {
      throw InputError(fmt::format("a batch has from 1 to {} vehicles, not {}", most_batch_vehicles, size));
    }
  }
  return sizes;
}

}  // namespace

StudyOptions resolve_options(StudyOptions options, const Scenario& scenario) {
  options.controls =
      options.controls.empty()
          ? controls_that_apply(of_families(batch_control_names(), {Family::lane_free, Family::signal}), scenario)
          : controls_among(batch_control_names(), options.controls, scenario);
  options.batch_sizes = ordered_sizes(std::move(options.batch_sizes), scenario);
  threads_range.check(options.threads);
  effort_range.check(options.effort);
  tolerance_range.check(options.t_min_tolerance);
  return options;
}

std::vector<int> sweep_sizes(const Scenario& scenario) {
  std::vector<int> sizes;
  const int first = std::clamp(most_vehicles(scenario), 1, first_default_size);
  for (int size = first; size <= last_single_step; ++size) sizes.push_back(size);
  return sizes;
}

void check_resolved(const StudyOptions& options, const Scenario& scenario) {
  const StudyOptions ordered = resolve_options(options, scenario);
  if (ordered.controls != options.controls || ordered.batch_sizes != options.batch_sizes) {
    throw InputError("the controls or batch sizes are missing or out of order");
  }
}

std::vector<int> sizes_that_fit(const Scenario& scenario, const std::vector<int>& sizes) {
  const auto end = std::ranges::upper_bound(sizes, most_vehicles(scenario));
  if (end == sizes.begin()) {
    throw InputError(fmt::format("a batch of {} was asked for, but {}", sizes.front(), size_limit_clause(scenario)));
  }
  return {sizes.begin(), end};
}

std::string size_limit_clause(const Scenario& scenario) {
  return fmt::format("{} only {}", scenario.batch ? "the start zone holds" : "the scenario lists",
                     counted(most_vehicles(scenario), "vehicle"));
}

}  // namespace lanefree
