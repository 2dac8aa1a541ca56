#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/road.hpp"

namespace lanefree {

/// A vehicle reaching the far end of its leg.
struct Arrival {
  double time = 0.0;  ///< s
  int movement = 0;   ///< in Road::movements
  int type = 0;       ///< its place in `scenario.types`
  bool operator==(const Arrival&) const = default;
};

/// One type of vehicle on one movement.
struct TrafficClass {
  int movement = 0;
  int type = 0;
  auto operator<=>(const TrafficClass&) const = default;  // NOLINT(modernize-use-nullptr): it compares with 0
};

const std::string& type_name(const Scenario& scenario, int type);
const VehicleType& type_at(const Scenario& scenario, int type);

/// The id of an arrival's vehicle in plans and traces, as in "NBL-17".
std::string arrival_id(const Road& road, const Arrival& arrival, std::size_t index);

/// Each movement's share of all traffic, where the incoming lanes carry the same and each leg turns by the two shares.
/// A turn that a leg lacks leaves its share to the leg's others, and a leg with none of any share carries nothing.
std::vector<double> movement_shares(const Road& road, double left_share, double right_share);

/// veh/h by Road::movements, after the peak hour factor.
std::vector<double> demand_rates(const Scenario& scenario, const Road& road);

/// Those that the scenario's demand has, for a controller to prepare for.
std::vector<TrafficClass> traffic_classes(const Scenario& scenario, const Road& road);

/// Those before `duration`, in order of time, at `scale` times the scenario's demand. Each movement has a stream of its
/// own, which `scale` only compresses in time, so that runs at different demands share their luck.
std::vector<Arrival> make_arrivals(const Scenario& scenario, const Road& road, double scale, double duration,
                                   std::uint64_t seed);

}  // namespace lanefree
