#pragma once

#include <optional>
#include <vector>

#include "import/counts/survey.hpp"

namespace lanefree::import::counts {

struct PeakHour {
  std::vector<std::optional<double>> volumes;  ///< veh/h by movement; none for one that is never counted
  double factor = 1.0;
};

/// The busiest 60 minutes in a row, by the sum over all approaches. Throws InputError if no vehicle was counted.
PeakHour find_peak_hour(const Survey& survey, Remarks& remarks);

}  // namespace lanefree::import::counts
