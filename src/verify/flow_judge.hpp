#pragma once

#include <memory>

#include "lanefree/verify.hpp"

namespace lanefree {

/// Verifies a flow of any length, and keeps only the tracks that a later one could meet.
class FlowJudge {
 public:
  explicit FlowJudge(const Scenario& scenario);
  ~FlowJudge();

  /// Tracks must come in order of entry.
  void add(const Track& track);

  /// On all tracks so far.
  Verdict verdict() const;

 private:
  struct Window;
  std::unique_ptr<Window> window_;
};

}  // namespace lanefree
