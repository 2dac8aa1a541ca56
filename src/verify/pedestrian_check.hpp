#pragma once

#include <list>
#include <optional>
#include <vector>

#include "lanefree/verify.hpp"
#include "verify/sweep.hpp"

namespace lanefree::verifier {

/// Checks `crossings.margin` between a flow's vehicles and its people, over continuous time and the time gap. A person
/// is a small square that moves straight. Vehicles and people must come in order of their starts.
class PedestrianCheck {
 public:
  /// The scenario must outlive it.
  explicit PedestrianCheck(const Scenario& scenario) : scenario_(scenario) {}

  /// `vehicles` are those that may still be inside.
  void add(const Walk& walk, const std::list<Sweep>& vehicles, std::vector<Fault>& faults);

  /// Against those who set off before it entered.
  void check_vehicle(const Sweep& vehicle, std::vector<Fault>& faults);

  std::optional<double> least_gap() const { return least_gap_; }

 private:
  void forget_before(double time);
  void check(const Sweep& one, const std::list<Sweep>& others, std::vector<Fault>& faults);

  const Scenario& scenario_;
  std::list<Sweep> walking_;
  std::optional<double> least_gap_;
};

}  // namespace lanefree::verifier
