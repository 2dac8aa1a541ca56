#pragma once

#include <vector>

#include "signal/logic/webster.hpp"

// Webster's plan for a steady demand, with the capacity manual's model of turns that give way.
namespace lanefree::signals {

struct MovementDemand {
  std::vector<int> links;  ///< that its drivers choose among
  double flow = 0.0;       ///< veh/s
  bool turns_across = false;
};

struct SteadyDemand {
  std::vector<MovementDemand> movements;
  std::vector<double> headways;   ///< s by link, at saturation flow
  double critical_headway = 4.5;  ///< s: the least gap in the opposing flow that a driver takes
};

/// Turns across that clear the junction as each permitted green ends.
inline constexpr int sneakers = 2;

/// veh/s that go through the gaps in a random stream of `opposing` veh/s. Headways are in seconds.
double permitted_saturation_flow(double opposing, double critical_headway, double follow_up_headway);

/// By link: the vehicles with priority whose green one of its own takes up under a plan. It is 1 unless it gives way,
/// to traffic or to people.
std::vector<double> through_equivalents(const Layout& layout, const LinkTable& conflicts, const SteadyDemand& demand,
                                        const WebsterPlan& plan);

/// Webster's cycle and splits. A short cycle lets more sneakers go, so where his would be near saturation, the cycle
/// is the shorter one that is least saturated. Where walks lengthen some phases, it grows until the rest are no
/// more saturated than in his.
WebsterPlan steady_plan(const Layout& layout, const LinkTable& conflicts, const SteadyDemand& demand,
                        const SignalSettings& settings);

}  // namespace lanefree::signals
