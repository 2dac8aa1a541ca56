#pragma once

#include <vector>

#include "signal/logic/junction.hpp"
#include "signal/logic/webster.hpp"

// A signal's capacity by the formulas that Webster's plan is timed with, quickly enough to try thousands.
namespace lanefree::best_signal {

/// By movement.
struct Traffic {
  std::vector<double> volumes;    ///< veh/h
  std::vector<double> headways;   ///< s, at saturation flow
  double critical_headway = 4.5;  ///< s, for a turn that gives way
};

/// Only the links, their paths and their conflicts, which is all that phases and timings are worked out from.
signals::Junction conflict_diagram(const Intersection& intersection, double widest);

/// The whole junction, its phases and its crossings, as `webster` would run them. It is far slower to make.
signals::Junction signalised(Scenario scenario);

/// At `scale` times the traffic, with the cycle that the settings lead to.
signals::WebsterPlan timing_plan(const signals::Junction& junction, const Traffic& traffic, double scale,
                                 const SignalSettings& settings);

/// s: `max_cycle`, unless `min_cycle` overrules it.
double longest_cycle(const SignalSettings& settings);

SignalSettings with_cycle(SignalSettings settings, double cycle);

/// The critical degree of saturation at `scale` times the traffic, at the best of a few cycles.
double degree_of_saturation(const signals::Junction& junction, const Traffic& traffic, double scale,
                            const SignalSettings& settings);

/// The multiple of the traffic at which that is 1.
double capacity_scale(const signals::Junction& junction, const Traffic& traffic, const SignalSettings& settings);

}  // namespace lanefree::best_signal
