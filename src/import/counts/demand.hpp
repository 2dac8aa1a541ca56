#pragma once

#include "import/counts/counts.hpp"
#include "import/counts/peak.hpp"

namespace lanefree::import::counts {

/// Puts the peak hour's volumes on the junction's movements, and says where each went or why it is left out.
/// `lanes_known` is false for lanes that we made up. Throws InputError if no traffic fits.
ImportedCounts counts_on_junction(const Survey& survey, const PeakHour& peak, const Intersection& junction,
                                  const EdgeGraph* graph, bool lanes_known, Remarks& remarks);

}  // namespace lanefree::import::counts
