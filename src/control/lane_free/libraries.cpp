#include "control/lane_free/libraries.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/parallel.hpp"
#include "lanefree/error.hpp"
#include "plan/fast/step_table.hpp"

namespace lanefree::lane_free {
namespace {

/// One link is enough: a truck that cannot turn from the inner of two lanes takes the outer.
void require_library(const Scenario& scenario, const Road& road, const Libraries& libraries, TrafficClass traffic) {
  for (const auto& [key, library] : libraries) {
    if (key.second == traffic.type && road.links()[key.first].movement == traffic.movement) return;
  }
  const Way way = road.way_of(traffic.movement);
  throw InputError(fmt::format(
      "under lane-free control, a vehicle of types.{} found no way from leg {} to leg {} within its limits and the "
      "kerbs, even alone on the road; widen the road, or take the type or the movement out of the demand",
      type_name(scenario, traffic.type), way.from, way.to));
}

}  // namespace

Libraries lay_libraries(const Scenario& scenario, const std::vector<TrafficClass>& classes, std::uint64_t seed) {
  const ControlZone zone(scenario);
  const lanes::Roadway roadway(scenario);
  const std::vector<RoadLink>& links = roadway.road.links();
  std::map<int, std::shared_ptr<const fast::StepTable>> tables;
  std::vector<std::pair<int, int>> keys;
  for (const TrafficClass& traffic : std::set(classes.begin(), classes.end())) {
    for (int link = 0; link < std::ssize(links); ++link) {
      if (links[link].movement == traffic.movement) keys.emplace_back(link, traffic.type);
    }
    if (tables.contains(traffic.type)) continue;
    const VehicleType& type = type_at(scenario, traffic.type);
    tables[traffic.type] = std::make_shared<fast::StepTable>(cautious_dynamics(scenario, type), zone.step(),
                                                             std::min(type.max_speed, scenario.demand.speed));
  }
  std::vector<std::unique_ptr<TrajectoryLibrary>> laid(keys.size());
  parallel_for(keys.size(), [&](std::size_t i) {
    const auto [link, type] = keys[i];
    const Random random(Random(seed).next() + link * scenario.types.size() + type);
    laid[i] = std::make_unique<TrajectoryLibrary>(roadway, links[link], type, zone, tables.at(type), random);
  });
  Libraries libraries;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (laid[i]->passable()) libraries.emplace(keys[i], std::move(*laid[i]));
  }
  for (const TrafficClass& traffic : classes) require_library(scenario, roadway.road, libraries, traffic);
  return libraries;
}

}  // namespace lanefree::lane_free
