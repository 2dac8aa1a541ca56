#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lanefree/verify.hpp"

namespace lanefree::verifier {

struct MatchedTracks {
  std::vector<const Track*> tracks;  ///< in the scenario's order; in a flow, in order of entry
  std::vector<Fault> faults;         ///< the tracks can be driven only if there are none
};

/// Pairs a batch's tracks with the scenario's vehicles, and checks that each is sound and not too long to drive.
MatchedTracks match_tracks(const Scenario& scenario, const Plan& plan);

/// True if a track names a type, unless all start at 0 and some are of the scenario's vehicles: a batch's plan may
/// carry types too.
bool is_flow(const Scenario& scenario, const Plan& plan);

/// Sorts a flow's tracks, and checks that each is sound and that they are not too long to drive.
MatchedTracks order_tracks(const Scenario& scenario, const Plan& plan);

/// Why a flow's track cannot be driven; empty if it can.
std::string flow_track_flaw(const Scenario& scenario, const Track& track);

Fault shape_fault(const std::string& id, std::string_view reason);

}  // namespace lanefree::verifier
