#pragma once

#include <optional>
#include <vector>

// The maximum concurrent flow problem, as a linear programme: the greatest total flow that can be split among each
// commodity's choices so that no resource is in use for more than an hour in each hour.
namespace lanefree::ceiling {

struct Commodity {
  double share = 0.0;        ///< of the total
  std::vector<int> choices;  ///< those of all commodities are numbered from 0, with none left out
};

struct Use {
  int choice = 0;
  double time = 0.0;  ///< s for each vehicle
};

/// What only one vehicle can have at a time.
using Resource = std::vector<Use>;

struct Bound {
  double flow = 0.0;                 ///< veh/h
  std::vector<std::size_t> binding;  ///< the resources that prove it, the weightiest first; at least one
};

/// The figure comes from the dual solution by weak duality, so it is a bound however well the solver did. None if the
/// flow has no bound.
std::optional<Bound> greatest_flow(const std::vector<Commodity>& commodities, const std::vector<Resource>& resources);

}  // namespace lanefree::ceiling
