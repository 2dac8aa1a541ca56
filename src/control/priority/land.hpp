#pragma once

#include "signal/logic/roundabout.hpp"

namespace lanefree::priority {

/// What a roundabout needs beyond the junction that is there.
struct LandTaken {
  double paved_diameter = 0.0;  ///< m, of the largest circle about the centre that lies between today's kerbs
  double area = 0.0;            ///< m² of the ring, its island and its entries and exits that lie beyond those kerbs
};

/// Medians and obstacles count as the junction's own land. Footways and verges are left out.
LandTaken land_taken(const Scenario& scenario, const signals::Roundabout& roundabout);

}  // namespace lanefree::priority
