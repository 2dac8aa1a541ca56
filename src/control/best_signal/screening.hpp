#pragma once

#include <vector>

#include "control/best_signal/design_space.hpp"

namespace lanefree::best_signal {

struct Screened {
  Intersection intersection;  ///< with its phases
  double scale = 0.0;         ///< the multiple of the demand that it carries, by the formulas
  bool is_given = false;      ///< has the junction's own lanes and phases
};

/// A few unlike designs that the formulas rate highly, the best first, and then the junction as given.
std::vector<Screened> shortlist(DesignSpace& space);

}  // namespace lanefree::best_signal
