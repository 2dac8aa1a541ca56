#pragma once

#include <limits>
#include <memory>

#include "lanefree/verify.hpp"

namespace lanefree {

/// Verifies a flow of any length, and keeps only the tracks that a later one could meet.
class FlowJudge {
 public:
  /// Keeps a copy of the scenario. Each track's gaps get a bounded amount of work, and `gap_work` bounds the sum, in
  /// the units of verifier::gap_budget.
  explicit FlowJudge(const Scenario& scenario, long gap_work = std::numeric_limits<long>::max());
  ~FlowJudge();

  /// Tracks must come in order of entry. Those that come after limits::faults faults are not judged.
  void add(const Track& track);

  /// In order of their starts, and in that order among the tracks too.
  void add(const Walk& walk);

  /// On all tracks so far.
  Verdict verdict() const;

 private:
  struct Window;
  std::unique_ptr<Window> window_;
};

}  // namespace lanefree
