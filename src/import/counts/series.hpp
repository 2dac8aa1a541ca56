#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "import/counts/survey.hpp"

namespace lanefree::import::counts {

/// All that was counted in one interval.
struct Bin {
  Seconds start = 0;
  const Record* record = nullptr;                             ///< the first that gave counts to it
  std::vector<std::pair<int, std::optional<double>>> counts;  ///< by movement; none where marked as missing
  double total = 0.0;                                         ///< without the unassigned
};

/// Intervals of one length, in order of time, perhaps with gaps.
struct Series {
  std::string period;
  bool timed = true;  ///< otherwise it has one bin, taken for an hour
  Seconds step = hour;
  std::vector<Bin> bins;
};

/// Puts the records in order and adds up classes and parts. The bins point into the survey.
/// Throws InputError for uneven times, and for two different counts of the same thing.
std::vector<Series> series_of(const Survey& survey, Remarks& remarks);

}  // namespace lanefree::import::counts
