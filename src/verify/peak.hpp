#pragma once

#include <limits>

namespace lanefree::verifier {

/// The highest value met so far, and when.
struct Peak {
  double value = -std::numeric_limits<double>::infinity();
  double time = 0.0;
  double slack = 0.0;  ///< the true peak is no more than this above `value`

  void meet(double candidate, double when) {
    if (candidate <= value) return;
    value = candidate;
    time = when;
  }
};

}  // namespace lanefree::verifier
