#include "model/batches.hpp"

#include <fmt/core.h>

#include <cmath>

#include "model/batch_layout.hpp"
#include "model/batch_recipe.hpp"
#include "model/check.hpp"
#include "model/key_error.hpp"

namespace lanefree {
namespace {

BatchLayout layout_of(const Scenario& scenario) {
  if (!scenario.batch) return {scenario.vehicles, scenario.vehicles};
  check_recipe(scenario, *scenario.batch);
  BatchLayout layout = lay_out(scenario, *scenario.batch);
  if (const double journey = scenario.batch->first_journey; journey > 0) {
    const Vehicle first = layout.single_file.empty() ? Vehicle{} : layout.single_file.front();
    if (first.id != "S1" || std::abs(first.goal.y - first.start.y - journey) > 1e-3) {
      throw KeyError("batch.first_journey", fmt::format("{}", journey),
                     "an obstacle stands on the start or goal of this journey; move it, or set 0 for none",
                     {"obstacles"});
    }
  }
  return layout;
}

std::vector<Vehicle> first_vehicles(const Scenario& scenario, int count) {
  const BatchLayout layout = layout_of(scenario);
  const auto most = std::ssize(layout.two_abreast);
  if (count < 1 || count > most) {
    if (!scenario.batch) {
      throw InputError(fmt::format("a batch of {} was asked for, and the scenario lists {} vehicles", count, most));
    }
    throw KeyError("batch.vehicles", std::to_string(count),
                   fmt::format("the start zone holds {} vehicles{}, {}; for more, raise batch.farthest_start with "
                               "batch.journey_length and intersection.arm_length, or lower batch.gap",
                               most, scenario.obstacles.empty() ? "" : " clear of the obstacles",
                               most > std::ssize(layout.single_file) ? "two abreast" : "in single file"),
                   {"batch", "intersection", "types", "safety", "obstacles"});
  }
  const auto& vehicles = count <= std::ssize(layout.single_file) ? layout.single_file : layout.two_abreast;
  return {vehicles.begin(), vehicles.begin() + count};
}

}  // namespace

int most_vehicles(const Scenario& scenario) { return static_cast<int>(layout_of(scenario).two_abreast.size()); }

Scenario with_vehicles(const Scenario& scenario, int count) {
  Scenario listed = scenario;
  listed.vehicles = first_vehicles(scenario, count);
  listed.batch.reset();
  return listed;
}

Scenario resolved(Scenario scenario) {
  if (scenario.batch) scenario.vehicles = first_vehicles(scenario, scenario.batch->vehicles);
  check_scenario(scenario);
  return scenario;
}

}  // namespace lanefree
