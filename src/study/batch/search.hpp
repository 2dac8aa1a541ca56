#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "results/progress.hpp"
#include "sim/batch_control.hpp"

namespace lanefree {

/// One control's search over batch sizes.
struct Curve {
  std::string name;
  std::vector<Crossing> crossings;  ///< one for each size that was tried, rising
  bool fell = false;                ///< the search stopped because throughput had fallen for good
  std::optional<double> saturation_flow;
};

/// Raises the batch size under each control until the sizes run out or going on is pointless.
/// The options are resolved; `folder` is passed to the factory.
std::vector<Curve> search_capacity(const Scenario& scenario, const StudyOptions& options,
                                   const BatchFactory& make_controller, const std::filesystem::path& folder,
                                   const StepListener& on_step);

/// The crossing with the highest throughput, the smallest of equals; null if no batch crossed.
const Crossing* peak_of(const std::vector<Crossing>& crossings);

/// True only once the fall is too long and too deep to be noise or the sawtooth of a signal's cycle.
bool throughput_fell(const std::vector<Crossing>& crossings);

/// Gives each batch the plan of a larger batch that contains it, less the other vehicles, where that is faster and the
/// verifier passes it.
void pass_plans_down(const Scenario& scenario, std::vector<Crossing>& crossings);

}  // namespace lanefree
