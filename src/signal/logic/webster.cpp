#include "signal/logic/webster.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace lanefree::signals {
namespace {

double lost_time(std::size_t phases, const SignalSettings& settings) {
  return static_cast<double>(phases) * (settings.yellow + settings.all_red);
}

/// Webster's (1958) cycle of least delay is this over 1 - Y.
double empty_cycle(double lost) { return 1.5 * lost + 5.0; }

double sum_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// Shares `total` in proportion to the weights, but gives none less than `least`.
std::vector<double> share_out(double total, const std::vector<double>& weights, double least) {
  std::vector<std::size_t> order(weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t index) { return weights[index]; });
  std::vector<double> shares(weights.size());
  double weight_left = sum_of(weights);
  for (const std::size_t index : order) {
    shares[index] = std::max(least, total * weights[index] / weight_left);
    total -= shares[index];
    weight_left -= weights[index];
  }
  return shares;
}

/// Seconds of green that the phase's busiest lane needs.
double critical_green(const Layout& layout, const Aspects& phase, const Traffic& traffic, double give_way_factor) {
  std::map<int, double> by_lane;
  double longest = 0.0;
  for (std::size_t link = 0; link < phase.size(); ++link) {
    if (!may_go(phase[link])) continue;
    double& lane = by_lane[layout.links[link].from_lane];
    lane += traffic[link].green_needed * (phase[link] == Aspect::give_way ? give_way_factor : 1.0);
    longest = std::max(longest, lane);
  }
  return longest;
}

}  // namespace

WebsterPlan webster_plan(const std::vector<double>& flow_ratios, const SignalSettings& settings) {
  const std::size_t phases = flow_ratios.size();
  const double lost = lost_time(phases, settings);
  const double total = sum_of(flow_ratios);
  const double best = empty_cycle(lost) / (1.0 - std::min(total, settings.max_flow_ratio));
  const double shortest = std::max(settings.min_cycle, lost + static_cast<double>(phases) * settings.min_green);
  const double cycle = std::max(std::min(best, settings.max_cycle), shortest);
  // The shares are of the true Y. Dividing by the capped one would overrun the cycle.
  return {cycle, share_out(cycle - lost, total > 0 ? flow_ratios : std::vector(phases, 1.0), settings.min_green)};
}

std::vector<double> batch_flow_ratios(const Layout& layout, const Traffic& traffic, const SignalSettings& settings) {
  std::vector<double> ratios;
  ratios.reserve(layout.phases.size());
  for (const Aspects& phase : layout.phases) {
    ratios.push_back(critical_green(layout, phase, traffic, settings.opposed_left_factor));
  }
  // With G seconds of green needed in all, Y = G / C turns C = (1.5 L + 5) / (1 - Y) into C = 1.5 L + 5 + G.
  const double cycle = empty_cycle(lost_time(ratios.size(), settings)) + sum_of(ratios);
  for (double& ratio : ratios) ratio /= cycle;
  return ratios;
}

}  // namespace lanefree::signals
