#pragma once

#include <map>
#include <optional>
#include <vector>

#include "control/best_signal/formulas.hpp"
#include "control/best_signal/lane_use.hpp"
#include "control/best_signal/striping.hpp"

namespace lanefree::best_signal {

/// What the search chooses for one leg.
struct LegChoice {
  Striping striping;
  signals::TurnPhasing phasing = signals::TurnPhasing::permitted;
  LaneUse use;                                         ///< empty for the balanced one
  auto operator<=>(const LegChoice&) const = default;  // NOLINT(modernize-use-nullptr): it compares with 0
};

/// By Road::legs.
using Choice = std::vector<LegChoice>;

/// Lanes and phases that the formulas can judge.
struct Candidate {
  Intersection intersection;  ///< with no phases
  signals::Junction junction;

  /// With the junction's phases listed.
  Intersection phased() const;
};

/// All the ways to paint and phase one junction. The scenario must outlive it.
class DesignSpace {
 public:
  DesignSpace(const Scenario& scenario, Traffic traffic);

  const Road& road() const { return given_.junction.road; }
  const Traffic& traffic() const { return traffic_; }
  const SignalSettings& settings() const { return scenario_.signals; }
  const std::vector<Striping>& stripings(int leg) const { return stripings_[leg]; }
  std::vector<LaneUse> uses(const Choice& choice, int leg) const;

  /// The junction as given, with the phases that `webster` may run at capacity.
  std::vector<Candidate> as_given() const;

  /// None if some lane has nowhere to go, or a path would meet an obstacle that it misses today.
  std::optional<Candidate> candidate(const Choice& choice);

  /// The same lanes under the scenario's own phases, if it has some and they are safe there.
  std::optional<Candidate> with_own_phases(Candidate candidate) const;

 private:
  std::vector<ApproachMovement> approach(const Choice& choice, int leg) const;
  std::optional<Candidate> painted(const Choice& lanes) const;
  Candidate with_derived_phases(Candidate candidate, const std::vector<signals::TurnPhasing>& turns) const;

  const Scenario& scenario_;
  Traffic traffic_;
  Candidate given_;
  std::vector<std::vector<Striping>> stripings_;        ///< by leg
  std::map<Choice, std::optional<Candidate>> painted_;  ///< by lanes and their use, whatever the phasing
};

}  // namespace lanefree::best_signal
