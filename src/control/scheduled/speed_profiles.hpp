#pragma once

#include "plan/lanes/route.hpp"

// The speed profiles that the scheduler chooses from. The legs serve as buffers between the gates, where vehicles are
// a headway apart, and the junction, where they may be far closer. So each of several delays on the way in is paired
// with each of several on the way out.
namespace lanefree::scheduled {

/// The same path with such runs in place of its slower ones, at about `delays` delays on each leg at most. A run that
/// would break a limit, near a kerb or leave the path is left out.
lanes::Route with_paired_delays(const lanes::Roadway& roadway, const lanes::Route& route, int delays);

}  // namespace lanefree::scheduled
