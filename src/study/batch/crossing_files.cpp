#include "study/batch/crossing_files.hpp"

#include <fmt/core.h>

#include "base/interrupt.hpp"
#include "io/trace_files.hpp"
#include "lanefree/io.hpp"
#include "model/batches.hpp"

namespace lanefree {

void save_crossing(Crossing& crossing, const std::string& control, const Scenario& scenario,
                   const std::filesystem::path& folder, const std::string& prefix) {
  throw_if_interrupted();
  BatchResult& figures = crossing.figures;
  const std::string stem =
      fmt::format("{}plans/{}{:02}", prefix, crossing.planned ? control + "-" : "", figures.vehicles);
  figures.scenario_file = stem + ".toml";
  save_scenario(crossing.planned ? *crossing.planned : with_vehicles(scenario, figures.vehicles),
                folder / figures.scenario_file);
  if (crossing.plan) {
    figures.plan_file = stem + ".json";
    save_plan(*crossing.plan, folder / figures.plan_file);
  }
  if (crossing.trace) {
    figures.trace_file = fmt::format("{}traces/{}-{:02}.json", prefix, control, figures.vehicles);
    save_trace(*crossing.trace, folder / figures.trace_file);
  }
}

}  // namespace lanefree
