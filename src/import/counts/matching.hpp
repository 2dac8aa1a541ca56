#pragma once

#include <optional>
#include <vector>

#include "import/counts/counts.hpp"
#include "import/counts/survey.hpp"

namespace lanefree {
class Road;
}

namespace lanefree::import::counts {

/// Indices of legs; none where no leg fits.
struct Placement {
  std::optional<int> from;
  std::optional<int> to;
};

/// For each of the survey's movements. Edges and legs that the file names are taken as they are; otherwise each side of
/// the compass gets the leg that lies nearest to it. `road`, if there is one yet, tells which turns are allowed.
std::vector<Placement> place_movements(const Survey& survey, const std::vector<Leg>& legs, const Road* road,
                                       const EdgeGraph* graph);

/// Radians between a leg and a side of the compass.
double angle_off(const Leg& leg, Compass side);

}  // namespace lanefree::import::counts
