#include "signal/flow_control.hpp"

namespace lanefree {

SimulatedControl::SimulatedControl(const Scenario& scenario, std::shared_ptr<SharedSimulator> sumo,
                                   SignalControl control, double first_guess)
    : scenario_(scenario),
      sumo_(std::move(sumo)),
      control_(control),
      traits_{.stop_sign = !has_signal(control.policy), .first_guess = first_guess} {}

std::vector<flow::Outcome> SimulatedControl::run(const std::vector<flow::Job>& jobs) {
  std::vector<SimulatedFlowRequest> requests;
  requests.reserve(jobs.size());
  for (const flow::Job& job : jobs) {
    requests.push_back({.flow = job.request,
                        .policy = control_.policy,
                        .drivers = control_.drivers,
                        .warm_up = job.warm_up,
                        .record_from = job.warm_up,
                        .record_for = job.record ? trace_length(job) : 0.0,
                        .volumes = job.volumes,
                        .driven = job.driven});
  }
  std::vector<flow::Outcome> outcomes;
  for (SimulatedFlow& flow : sumo_->use([&](SignalSimulator& sumo) { return sumo.run_flows(scenario_, requests); })) {
    outcomes.push_back({.passages = std::move(flow.passages),
                        .trace = std::move(flow.trace),
                        .notes = std::move(flow.notes),
                        .gridlock = flow.gridlock,
                        .collisions = flow.collisions,
                        .timings = std::move(flow.timings),
                        .driven = std::move(flow.driven),
                        .walks = std::move(flow.walks)});
  }
  return outcomes;
}

}  // namespace lanefree
