#pragma once

#include <vector>

#include "lanefree/signal_settings.hpp"
#include "signal/logic/layout.hpp"

namespace lanefree::signals {

struct WebsterPlan {
  double cycle = 0.0;          ///< s: the greens, and a yellow and an all-red after each
  std::vector<double> greens;  ///< s, one per phase
};

/// Webster's plan for each phase's critical flow over saturation flow. A phase loses its yellow and its all-red.
WebsterPlan webster_plan(const std::vector<double>& ratios, const SignalSettings& settings);

/// Each phase's critical flow ratio under continuous arrivals.
std::vector<double> flow_ratios(const Layout& layout, const Traffic& traffic, const SignalSettings& settings);

/// A batch has no flow rate of its own. These ratios make it exactly one cycle's arrivals in Webster's formula.
std::vector<double> batch_flow_ratios(const Layout& layout, const Traffic& traffic, const SignalSettings& settings);

}  // namespace lanefree::signals
