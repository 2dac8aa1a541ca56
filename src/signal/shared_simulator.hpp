#pragma once

#include <memory>
#include <string_view>

#include "lanefree/error.hpp"
#include "signal/simulator.hpp"

namespace lanefree {

inline constexpr std::string_view batches_without_sumo =
    "`capacity` and `sweep` run without signals given --controls lane-free.";

/// The SUMO workers that a study's controls share, on any thread. After a failure they are started afresh.
class SharedSimulator {
 public:
  explicit SharedSimulator(int workers) : simulator_(workers) {}

  template <class Work>
  auto use(const Work& work) {
    return work(simulator_);
  }

 private:
  SignalSimulator simulator_;
};

}  // namespace lanefree
