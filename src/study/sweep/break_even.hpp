#pragma once

#include <string>
#include <vector>

#include "lanefree/sweep.hpp"

// Where lane-free control pays against the best signal, along the automated share or the pedestrian flow.
//
// It pays at a point if it had no contact there, and its capacity's 95% interval lies wholly above the signal's. That
// is stricter than a test of the difference. Nothing is claimed between points.
namespace lanefree {

/// One control against the best signal with one kind of driver. Each value of the axis is in one list, in rising order.
struct BreakEven {
  std::string control;
  std::string drivers;  ///< the signal's: "human" or "automated"
  std::vector<double> ahead;
  std::vector<double> overlapping;
  std::vector<double> behind;
  std::vector<double> unsafe;
  std::vector<double> unknown;  ///< a capacity is missing
  std::string sentence;
};

/// Empty unless the sweep is of flows along one of those two keys alone, and has both sides of the comparison.
std::vector<BreakEven> break_even(const SweepResult& result);

}  // namespace lanefree
