#pragma once

#include <map>
#include <optional>
#include <string>

#include "control/entry.hpp"
#include "model/arrivals.hpp"

// Proved upper bounds on sustained capacity, with every movement's and type's share of the demand kept.
// docs/ceilings.md has the proofs.
namespace lanefree::ceiling {

struct Ceiling {
  double flow = 0.0;   ///< veh/h
  std::string reason;  ///< a sentence that names the gate or conflict that sets it
};

/// Each class's share of all traffic. They add up to 1.
using Shares = std::map<TrafficClass, double>;

Shares demand_shares(const Scenario& scenario);

/// None if there is no traffic, or for a family with drivers whom the verifier does not hold to its headways.
std::optional<Ceiling> flow_ceiling(const Scenario& scenario, Family family);

/// The same for other shares than the demand's.
std::optional<Ceiling> flow_ceiling(const Scenario& scenario, Family family, const Shares& shares);

}  // namespace lanefree::ceiling
