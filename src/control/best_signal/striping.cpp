#include "control/best_signal/striping.hpp"

#include <algorithm>

#include "geometry/polygon.hpp"
#include "model/connectors.hpp"
#include "model/mix.hpp"
#include "model/road_shape.hpp"

namespace lanefree::best_signal {
namespace {

constexpr int most_lanes = 10;  // each way, as a scenario allows

double paved_width(const Leg& leg) { return (leg.lanes_in + leg.lanes_out) * leg.lane_width; }

bool has_obstacle(const Scenario& scenario, const Leg& leg) {
  const double left = left_width(leg, scenario.intersection.left_hand);
  const double right = -right_width(leg, scenario.intersection.left_hand);
  const double end = leg.setback + leg.length;
  const Polygon pavement = {leg_point(leg, leg.setback, right), leg_point(leg, end, right), leg_point(leg, end, left),
                            leg_point(leg, leg.setback, left)};
  return std::ranges::any_of(scenario.obstacles,
                             [&](const Polygon& obstacle) { return signed_distance(pavement, obstacle) < 0; });
}

/// m, of the vehicles in the demand.
double widest_vehicle(const Scenario& scenario) {
  double widest = 0.0;
  for (const auto& [name, share] : type_shares(scenario.demand.mix)) {
    widest = std::max(widest, scenario.types.at(name).width);
  }
  return widest;
}

}  // namespace

std::vector<Striping> stripings_of(const Scenario& scenario, const Leg& leg) {
  const Striping given = striping_of(leg);
  std::vector<Striping> all = {given};
  if (has_obstacle(scenario, leg)) return all;
  constexpr double rounding = 1e-9;
  const double least_width = std::max(scenario.signals.least_lane_width, widest_vehicle(scenario) + passing_gap);
  const int fit = std::min(static_cast<int>(paved_width(leg) / least_width + rounding), 2 * most_lanes);
  // A median or a one-way leg fixes the share of the pavement that each direction has.
  const bool keeps_shares = leg.median > 0 || given.lanes_in == 0 || given.lanes_out == 0;
  for (int lanes = fit; lanes > 0; --lanes) {
    bool divides = false;
    for (int in = std::max(lanes - most_lanes, 0); in <= std::min(lanes, most_lanes); ++in) {
      const Striping one{in, lanes - in};
      if (keeps_shares ? in * given.lanes_out != one.lanes_out * given.lanes_in : in == 0 || in == lanes) continue;
      divides = true;
      if (one != given) all.push_back(one);
    }
    if (divides) break;
  }
  return all;
}

Leg restriped(Leg leg, Striping striping, bool left_hand) {
  if (striping == striping_of(leg)) return leg;
  const double left_kerb = leg.offset + left_width(leg, left_hand);
  leg.lane_width = paved_width(leg) / (striping.lanes_in + striping.lanes_out);
  leg.lanes_in = striping.lanes_in;
  leg.lanes_out = striping.lanes_out;
  leg.offset = left_kerb - left_width(leg, left_hand);
  return leg;
}

}  // namespace lanefree::best_signal
