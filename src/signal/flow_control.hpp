#pragma once

#include <memory>

#include "signal/shared_simulator.hpp"
#include "sim/flow_control.hpp"

namespace lanefree {

/// Runs a flow study's jobs in SUMO. The scenario must outlive it.
class SimulatedControl : public flow::FlowControl {
 public:
  /// `first_guess` is as in flow::Traits.
  SimulatedControl(const Scenario& scenario, std::shared_ptr<SharedSimulator> sumo, SignalControl control,
                   double first_guess);

  flow::Traits traits() const override { return traits_; }
  std::vector<flow::Outcome> run(const std::vector<flow::Job>& jobs) override;

 private:
  const Scenario& scenario_;
  std::shared_ptr<SharedSimulator> sumo_;
  SignalControl control_;
  flow::Traits traits_;
};

}  // namespace lanefree
