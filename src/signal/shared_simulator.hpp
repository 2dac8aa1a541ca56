#pragma once

#include <memory>
#include <string_view>

#include "lanefree/error.hpp"
#include "signal/simulator.hpp"

namespace lanefree {

inline constexpr std::string_view batches_without_sumo =
    "`capacity` and `sweep` run without signals given --controls lane-free.";

/// The SUMO workers that a study's controls share. After a failure they are started afresh.
class SharedSimulator {
 public:
  explicit SharedSimulator(int workers) : workers_(workers), simulator_(std::make_unique<SignalSimulator>(workers)) {}

  template <class Work>
  auto use(const Work& work) {
    if (!simulator_) simulator_ = std::make_unique<SignalSimulator>(workers_);
    try {
      return work(*simulator_);
    } catch (const EnvironmentError&) {
      simulator_.reset();
      throw;
    }
  }

 private:
  int workers_;
  std::unique_ptr<SignalSimulator> simulator_;
};

}  // namespace lanefree
