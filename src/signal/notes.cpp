#include "signal/notes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

namespace lanefree::signals {

std::vector<std::string> notes_on(const Scenario& scenario, const Junction& junction, SignalPolicy policy,
                                  const Driver& driver) {
  std::vector<std::string> notes;
  if (policy != SignalPolicy::all_way_stop) notes = junction.notes;
  if (const double setback = std::ranges::max(junction.geometry.links, {}, &LinkGeometry::setback).setback;
      setback > 0) {
    notes.push_back(fmt::format(
        "In SUMO some queues stop up to {:.0f} m before their line, clear of the long vehicles that turn past them.",
        setback));
  }
  if (!scenario.obstacles.empty()) {
    notes.emplace_back(
        "SUMO does not see the obstacles: under signals, vehicles keep to their lanes as if there were none.");
  }
  if (std::ranges::any_of(junction.speeds,
                          [&](const auto& type) { return scenario.types.at(type.first).min_speed > 0; })) {
    notes.emplace_back("Under signals, vehicles stop when they must, whatever their min_speed.");
  }
  std::ranges::move(notes_on_drivers(driver), std::back_inserter(notes));
  return notes;
}

std::vector<std::string> notes_on_drivers(const Driver& driver) {
  if (driver.saturation_flow == 0) return {};
  return {fmt::format("Drivers in SUMO keep a time gap of {:.2f} s, for a saturation flow of {} veh/h/lane.",
                      driver.time_gap, driver.saturation_flow)};
}

}  // namespace lanefree::signals
