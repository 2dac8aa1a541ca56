#pragma once

#include <vector>

#include "model/road.hpp"

// The lanes that can be painted on a leg without moving a kerb, a stop line or a raised median.
namespace lanefree::best_signal {

/// A leg's lanes, all of one width.
struct Striping {
  int lanes_in = 0;
  int lanes_out = 0;
  auto operator<=>(const Striping&) const = default;  // NOLINT(modernize-use-nullptr): it compares with 0
};

inline Striping striping_of(const Leg& leg) { return {leg.lanes_in, leg.lanes_out}; }

/// For one of a road's legs: its own striping, and then every division of as many lanes as fit between the kerbs.
/// A one-way leg stays one-way, and a leg with an obstacle on it stays as it is.
std::vector<Striping> stripings_of(const Scenario& scenario, const Leg& leg);

/// One of a road's legs, with its centre line moved so that the new lanes fill the same pavement.
Leg restriped(Leg leg, Striping striping, bool left_hand);

}  // namespace lanefree::best_signal
