#include "signal/logic/steady_timing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <optional>

#include "signal/logic/walk_timing.hpp"

namespace lanefree::signals {
namespace {

/// The greens decide what a turn that gives way costs, that decides the lanes that drivers take, and those the greens.
/// So the plan is found by successive averages.
class SteadyTiming {
 public:
  SteadyTiming(const Layout& layout, const LinkTable& conflicts, const SteadyDemand& demand)
      : layout_(layout),
        conflicts_(conflicts),
        demand_(demand),
        barriers_(rings_of(layout)),
        turns_across_(layout.links.size()) {
    for (const MovementDemand& movement : demand.movements) {
      for (const int link : movement.links) turns_across_[link] = movement.turns_across;
    }
    for (int phase = 0; phase < std::ssize(layout.phases); ++phase) {
      beside_.push_back(aspects_of(layout, concurrent_phases(layout, phase)));
    }
  }

  /// At the given cycle, or at Webster's.
  WebsterPlan plan(const SignalSettings& settings, std::optional<double> cycle) const {
    constexpr int rounds = 24;
    Equivalents equivalents(layout_.phases.size(), std::vector(layout_.links.size(), 1.0));
    std::vector<double> mean(layout_.phases.size());
    WebsterPlan plan;
    for (int round = 0; round < rounds; ++round) {
      const std::vector<double> flows = lane_choice(equivalents);
      if (round > 0) equivalents = equivalents_under(plan, flows);
      std::vector<double> needs(flows.size());
      std::ranges::transform(flows, demand_.headways, needs.begin(), std::multiplies{});
      std::vector<double> ratios = critical_needs(layout_, needs, equivalents);
      for (int phase = 0; round > 0 && phase < std::ssize(ratios); ++phase) {
        if (ratios[phase] > 0) ratios[phase] += sneaker_delay(plan, flows, phase) / plan.cycle;
      }
      const double weight = 2.0 / (round + 2);
      for (std::size_t phase = 0; phase < mean.size(); ++phase) mean[phase] += weight * (ratios[phase] - mean[phase]);
      const double length = cycle.value_or(optimum_cycle(layout_, mean, settings));
      plan =
          layout_.crossings.empty()
              ? split_cycle(layout_, mean, length)
              : split_cycle(with_walk_minimums(layout_, std::max(length, plan.cycle), !settings.gap_out), mean, length);
    }
    return plan;
  }

  /// By link, in the phase that serves it fastest.
  std::vector<double> least_equivalents(const WebsterPlan& plan) const {
    Equivalents equivalents(layout_.phases.size(), std::vector(layout_.links.size(), 1.0));
    for (int round = 0; round < 3; ++round) equivalents = equivalents_under(plan, lane_choice(equivalents));
    std::vector<double> least(layout_.links.size());
    for (int link = 0; link < std::ssize(least); ++link) least[link] = least_equivalent(equivalents, link);
    return least;
  }

 private:
  double least_equivalent(const Equivalents& equivalents, int link) const {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t phase = 0; phase < layout_.phases.size(); ++phase) {
      if (may_go(layout_.phases[phase].aspects[link])) least = std::min(least, equivalents[phase][link]);
    }
    return least;
  }

  /// veh/s by link. Each movement fills its least loaded lane first, and those with no choice go first.
  std::vector<double> lane_choice(const Equivalents& equivalents) const {
    constexpr int parts = 20;
    std::vector<double> flows(layout_.links.size());
    std::map<int, double> loads;
    const auto load_of = [&](int link) -> double& { return loads[layout_.links[link].from_lane]; };
    const auto add = [&](int link, double flow) {
      flows[link] += flow;
      load_of(link) += flow * demand_.headways[link] * least_equivalent(equivalents, link);
    };
    for (const MovementDemand& movement : demand_.movements) {
      if (movement.links.size() == 1) add(movement.links.front(), movement.flow);
    }
    for (int part = 0; part < parts; ++part) {
      for (const MovementDemand& movement : demand_.movements) {
        if (movement.links.size() > 1) add(std::ranges::min(movement.links, {}, load_of), movement.flow / parts);
      }
    }
    return flows;
  }

  /// Whether one phase ends as the other starts: before it in its ring, or across the barrier.
  bool runs_just_before(int earlier, int phase) const {
    const SignalPhase& own = layout_.phases[phase];
    const std::vector<int>& ring = barriers_[own.barrier][own.ring];
    if (phase != ring.front()) return earlier == *(std::ranges::find(ring, phase) - 1);
    const Rings& before = barriers_[(own.barrier + barriers_.size() - 1) % barriers_.size()];
    return std::ranges::any_of(before, [&](const std::vector<int>& other) { return other.back() == earlier; });
  }

  /// Seconds of a phase's green that go by while the sneakers of the phase before it clear its way.
  double sneaker_delay(const WebsterPlan& plan, const std::vector<double>& flows, int phase) const {
    const auto crosses_phase = [&](int link) {
      for (int other = 0; other < std::ssize(flows); ++other) {
        if (flows[other] > 0 && may_go(layout_.phases[phase].aspects[other]) && conflicts_[link][other]) return true;
      }
      return false;
    };
    double longest = 0.0;
    for (int earlier = 0; earlier < std::ssize(layout_.phases); ++earlier) {
      if (!runs_just_before(earlier, phase)) continue;
      for (int link = 0; link < std::ssize(flows); ++link) {
        const bool sneaks = turns_across_[link] && layout_.phases[earlier].aspects[link] == Aspect::give_way &&
                            !may_go(beside_[phase][link]);
        if (!sneaks || !crosses_phase(link)) continue;
        const double waiting = std::min<double>(sneakers, flows[link] * plan.cycle);
        longest = std::max(longest, waiting * demand_.headways[link] - layout_.phases[earlier].timing.all_red);
      }
    }
    return longest;
  }

  /// Vehicles that a link which gives way passes in one green: in the gaps once the opposing queue has gone, and as
  /// sneakers.
  double permitted_per_green(const WebsterPlan& plan, const std::vector<double>& flows, int phase, int link) const {
    double opposing = 0.0;
    std::map<int, double> lane_ratios;
    for (int other = 0; other < std::ssize(flows); ++other) {
      const bool goes_with_it = may_go(beside_[phase][other]) && !turns_across_[other];
      if (!goes_with_it || !conflicts_[link][other]) continue;
      opposing += flows[other];
      lane_ratios[layout_.links[other].from_lane] += flows[other] * demand_.headways[other];
    }
    double ratio = 0.0;
    for (const auto& [lane, lane_ratio] : lane_ratios) ratio = std::max(ratio, lane_ratio);
    const double green = plan.greens[phase];
    // The opposing queue moves off after the sneakers and its start-up loss, and its last vehicle has yet to pass.
    constexpr double start_up_loss = 2.0;  // s, the manual's
    constexpr double passing_time = 2.0;   // s from the stop line until it is clear of the turn
    const double held = sneaker_delay(plan, flows, phase) + start_up_loss;
    const double queue_service = ratio < 1 ? (ratio * (plan.cycle - green) + held) / (1 - ratio) + passing_time : green;
    constexpr double follow_up_share = 1.25;  // the manual's 2.5 s, over its 2 s for a protected turn
    const TurnGreen turn{green, plan.cycle, opposing > 0 ? queue_service : 0.0, opposing};
    const double rate =
        pedestrian_factor(layout_, phase, link, turn) *
        permitted_saturation_flow(opposing, demand_.critical_headway, follow_up_share * demand_.headways[link]);
    return rate * (opposing > 0 ? std::max(green - queue_service, 0.0) : green) + (turns_across_[link] ? sneakers : 1);
  }

  Equivalents equivalents_under(const WebsterPlan& plan, const std::vector<double>& flows) const {
    Equivalents equivalents(layout_.phases.size(), std::vector(layout_.links.size(), 1.0));
    for (int phase = 0; phase < std::ssize(equivalents); ++phase) {
      for (int link = 0; link < std::ssize(flows); ++link) {
        const Aspect aspect = layout_.phases[phase].aspects[link];
        if (aspect == Aspect::green) {
          equivalents[phase][link] = 1 / pedestrian_factor(layout_, phase, link, {plan.greens[phase], plan.cycle});
        }
        if (aspect != Aspect::give_way) continue;
        const double unopposed = plan.greens[phase] / demand_.headways[link];
        constexpr double least = 1.001;  // so that a protected phase is always the faster
        equivalents[phase][link] = std::max(least, unopposed / permitted_per_green(plan, flows, phase, link));
      }
    }
    return equivalents;
  }

  const Layout& layout_;
  const LinkTable& conflicts_;
  const SteadyDemand& demand_;
  std::vector<Rings> barriers_;
  std::vector<bool> turns_across_;  ///< by link
  std::vector<Aspects> beside_;     ///< by phase: all that may go while it does
};

}  // namespace

double permitted_saturation_flow(double opposing, double critical_headway, double follow_up_headway) {
  if (opposing < 1e-9) return 1 / follow_up_headway;
  return opposing * std::exp(-opposing * critical_headway) / -std::expm1(-opposing * follow_up_headway);
}

std::vector<double> through_equivalents(const Layout& layout, const LinkTable& conflicts, const SteadyDemand& demand,
                                        const WebsterPlan& plan) {
  return SteadyTiming(layout, conflicts, demand).least_equivalents(plan);
}

WebsterPlan steady_plan(const Layout& layout, const LinkTable& conflicts, const SteadyDemand& demand,
                        const SignalSettings& settings) {
  constexpr double practical_saturation = 0.9;  // Webster's
  constexpr double cycle_step = 5.0;            // s
  const SteadyTiming timing(layout, conflicts, demand);
  WebsterPlan best = timing.plan(settings, std::nullopt);
  if (!layout.crossings.empty() && best.cycle < settings.max_cycle) {
    // The walks take green from the other phases, which a longer cycle gives back.
    const Layout bare{layout.links, layout.phases};
    const double usual = SteadyTiming(bare, conflicts, demand).plan(settings, std::nullopt).saturation;
    while (best.saturation > std::min(usual, practical_saturation) && best.cycle < settings.max_cycle) {
      WebsterPlan longer = timing.plan(settings, std::min(best.cycle + cycle_step, settings.max_cycle));
      if (!(longer.saturation < best.saturation)) break;
      best = std::move(longer);
    }
  }
  for (double cycle = best.cycle - cycle_step; cycle >= settings.min_cycle && best.saturation > practical_saturation;
       cycle -= cycle_step) {
    WebsterPlan shorter = timing.plan(settings, cycle);
    if (shorter.cycle > cycle) break;
    if (shorter.saturation < best.saturation) best = std::move(shorter);
  }
  return best;
}

}  // namespace lanefree::signals
