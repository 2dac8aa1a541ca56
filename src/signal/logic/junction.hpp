#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/road.hpp"
#include "signal/logic/conflict_areas.hpp"
#include "signal/logic/layout.hpp"

namespace lanefree::signals {

/// When a leg's turns across may go: in gaps, first on an arrow and then in gaps, on the arrow alone, or in a phase
/// that the leg has to itself.
enum class TurnPhasing { permitted, protected_permitted, protected_only, split };

/// What a signal's phases are made for.
struct Phasing {
  SignalPolicy policy = SignalPolicy::webster;
  std::vector<TurnPhasing> turns;      ///< by leg, where the phases are derived; empty to go by the lanes alone
  std::array<int, 2> major_road = {};  ///< its legs, at a two-way stop
  bool operator==(const Phasing&) const = default;
};

/// A road as drivers in lanes see it. All that goes by link is in the order of `links`.
struct Junction {
  Road road;
  std::vector<RoadLink> links;  ///< the road's, but within a movement no two share a lane
  double widest = 0.0;          ///< m, of the vehicles
  JunctionGeometry geometry;    ///< its bodies are in the order of `speeds`
  LinkTable conflicts;          ///< the two cross, merge or brush, and come from different lanes
  Layout layout;
  std::map<std::string, std::vector<double>> speeds;  ///< m/s by type and link: the fastest across the junction
  std::vector<std::string> notes;                     ///< on changes to the scenario's phases

  const RoadMovement& movement_of(int link) const { return road.movements()[links[link].movement]; }
  int lane_of(int link) const { return layout.links[link].from_lane; }
  const Path& path_of(int link) const { return geometry.links[link].path; }
  std::vector<int> links_of(int movement) const;
  int body_of(const std::string& type) const;

  /// The middle of the link's stop line, facing the way traffic drives.
  Pose stop_line(int link) const;

  /// A left turn where traffic keeps right, and a right turn where it keeps left.
  bool turns_across(int link) const;

  /// Straight on goes before a turn to the kerb's side, and that before a turn across. Of two links, one goes first.
  bool goes_before(int link, int other) const;
};

/// For all of the scenario's types, and with no phases yet. Obstacles are left out.
Junction junction_for(Scenario scenario);

/// With the phases, the waiting points that they need, and the scenario's turns on red.
Junction with_phases(Junction junction, const Scenario& scenario, const Phasing& phasing);

/// Says so if the type is wider than a lane of the movement.
std::optional<std::string> too_wide(const Road& road, int movement, const VehicleType& type);

}  // namespace lanefree::signals
