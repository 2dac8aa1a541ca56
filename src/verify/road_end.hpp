#pragma once

#include <string>
#include <vector>

#include "lanefree/verify.hpp"
#include "verify/motion.hpp"

namespace lanefree::verifier {

/// The kerbs are finite, so a vehicle that went far enough out could drive round them and in by another leg.
class RoadEnd {
 public:
  explicit RoadEnd(const Intersection& intersection);

  /// Adds a fault if the vehicle's centre goes past the end.
  void check(const std::string& id, const Motion& motion, std::vector<Fault>& faults) const;

 private:
  double reach_;  ///< m from the centre
};

}  // namespace lanefree::verifier
