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

/// For some links of one lane, the green that they need if a phase serves them alone, by each phase that can.
using GreenByPhase = std::map<int, double>;

GreenByPhase green_by_phase(const Layout& layout, const std::vector<int>& links, const std::vector<double>& needs,
                            double give_way_factor) {
  GreenByPhase greens;
  for (int phase = 0; phase < std::ssize(layout.phases); ++phase) {
    const Aspects& aspects = layout.phases[phase];
    if (!std::ranges::all_of(links, [&](int link) { return may_go(aspects[link]); })) continue;
    for (const int link : links) greens[phase] += needs[link] * (aspects[link] == Aspect::green ? 1 : give_way_factor);
  }
  return greens;
}

/// One entry for each lane in use, or for each of its links where no phase lets them all go.
std::vector<GreenByPhase> lane_needs(const Layout& layout, const std::vector<double>& needs, double give_way_factor) {
  std::map<int, std::vector<int>> lanes;
  for (int link = 0; link < std::ssize(needs); ++link) {
    if (needs[link] > 0) lanes[layout.links[link].from_lane].push_back(link);
  }
  std::vector<GreenByPhase> all;
  for (const auto& [lane, links] : lanes) {
    all.push_back(green_by_phase(layout, links, needs, give_way_factor));
    if (!all.back().empty()) continue;
    for (const int link : links) all.push_back(green_by_phase(layout, {link}, needs, give_way_factor));
  }
  std::erase_if(all, [](const GreenByPhase& greens) { return greens.empty(); });
  return all;
}

/// Each phase's green, enough for every lane. The lanes with the fewest phases come first; one with several counts
/// what it gets from each, and makes up the rest in the phase that serves it fastest.
std::vector<double> critical_greens(const Layout& layout, const Traffic& traffic, double LinkTraffic::*need,
                                    double give_way_factor) {
  std::vector<double> needs(traffic.size());
  std::ranges::transform(traffic, needs.begin(), need);
  std::vector<GreenByPhase> lanes = lane_needs(layout, needs, give_way_factor);
  std::ranges::stable_sort(lanes, {}, [](const GreenByPhase& lane) { return lane.size(); });
  std::vector<double> greens(layout.phases.size());
  for (const GreenByPhase& lane : lanes) {
    double unserved = 1.0;
    for (const auto& [phase, alone] : lane) unserved -= greens[phase] / alone;
    const auto best = *std::ranges::min_element(lane, {}, [&](const auto& entry) {
      return std::pair{entry.second, -greens[entry.first]};
    });
    greens[best.first] += std::max(unserved, 0.0) * best.second;
  }
  return greens;
}

}  // namespace

WebsterPlan webster_plan(const std::vector<double>& ratios, const SignalSettings& settings) {
  const std::size_t phases = ratios.size();
  const double lost = lost_time(phases, settings);
  const double total = sum_of(ratios);
  const double best = empty_cycle(lost) / (1.0 - std::min(total, settings.max_flow_ratio));
  const double shortest = std::max(settings.min_cycle, lost + static_cast<double>(phases) * settings.min_green);
  const double cycle = std::max(std::min(best, settings.max_cycle), shortest);
  // The shares are of the true Y. Dividing by the capped one would overrun the cycle.
  return {cycle, share_out(cycle - lost, total > 0 ? ratios : std::vector(phases, 1.0), settings.min_green)};
}

std::vector<double> flow_ratios(const Layout& layout, const Traffic& traffic, const SignalSettings& settings) {
  return critical_greens(layout, traffic, &LinkTraffic::flow_ratio, settings.opposed_left_factor);
}

std::vector<double> batch_flow_ratios(const Layout& layout, const Traffic& traffic, const SignalSettings& settings) {
  std::vector<double> ratios =
      critical_greens(layout, traffic, &LinkTraffic::green_needed, settings.opposed_left_factor);
  // With G seconds of green needed in all, Y = G / C turns C = (1.5 L + 5) / (1 - Y) into C = 1.5 L + 5 + G.
  const double cycle = empty_cycle(lost_time(ratios.size(), settings)) + sum_of(ratios);
  for (double& ratio : ratios) ratio /= cycle;
  return ratios;
}

}  // namespace lanefree::signals
