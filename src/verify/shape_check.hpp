#pragma once

#include <vector>

#include "lanefree/verify.hpp"

namespace lanefree::verifier {

struct MatchedTracks {
  std::vector<const Track*> tracks;  ///< in the scenario's order
  std::vector<Fault> faults;         ///< the tracks can be driven only if there are none
};

/// Pairs a plan's tracks with the scenario's vehicles, and checks that each is sound and not too long to drive.
MatchedTracks match_tracks(const Scenario& scenario, const Plan& plan);

}  // namespace lanefree::verifier
