#include "signal/logic/walk_phases.hpp"

#include <fmt/format.h>

#include <tuple>

#include "model/connectors.hpp"
#include "model/crossings.hpp"
#include "model/road_links.hpp"
#include "signal/logic/phase_parts.hpp"
#include "signal/logic/webster.hpp"

namespace lanefree::signals {
namespace {

bool turns_to_kerb(const Junction& junction, int link) {
  return is_kerb_side(junction.road, junction.movement_of(link).turn);
}

/// Whether a turn goes on an arrow, which tells its driver that no one is in the way. A single lane that turns across
/// with no oncoming traffic, as from the stem of a tee, needs none.
bool has_arrow(const Junction& junction, const Aspects& aspects, int link) {
  if (aspects[link] != Aspect::green) return false;
  const int from = junction.movement_of(link).from;
  if (turns_to_kerb(junction, link)) {
    const std::vector<int> rest = links_where(junction, [&](int other) {
      return junction.movement_of(other).from == from && !turns_to_kerb(junction, other);
    });
    return !rest.empty() && std::ranges::none_of(rest, [&](int other) { return may_go(aspects[other]); });
  }
  const auto opposes = [&](int other) {
    return junction.conflicts[link][other] && !junction.turns_across(other) &&
           face_each_other(junction.road.legs()[from], junction.road.legs()[junction.movement_of(other).from]);
  };
  return junction.links_of(junction.links[link].movement).size() > 1 || !links_where(junction, opposes).empty();
}

/// The links that may go beside a phase, and must not while people cross a leg.
std::vector<int> barred_links(const Junction& junction, int phase, int leg) {
  std::vector<Aspects> shown;
  for (const Stage& stage : stages_of(junction.layout)) {
    if (std::ranges::count(stage, phase) > 0) shown.push_back(aspects_of(junction.layout, stage));
  }
  return links_where(junction, [&](int link) {
    const RoadMovement& movement = junction.movement_of(link);
    return std::ranges::any_of(shown, [&](const Aspects& aspects) {
      if (!may_go(aspects[link]) || (movement.from != leg && movement.to != leg)) return false;
      return movement.from == leg || movement.turn == Turn::through || has_arrow(junction, aspects, link);
    });
  });
}

/// Whether a link only borrows time from these phases, and has as good a green with the rest of its leg in another.
bool is_overlap(const Junction& junction, const std::vector<int>& phases, int link) {
  const Layout& layout = junction.layout;
  const auto leg = links_where(
      junction, [&](int other) { return junction.movement_of(other).from == junction.movement_of(link).from; });
  const auto going = [&](const Aspects& aspects) {
    return std::ranges::count_if(leg, [&](int other) { return may_go(aspects[other]); });
  };
  const Aspects here = aspects_of(layout, phases);
  for (int other = 0; other < std::ssize(layout.phases); ++other) {
    const Aspects& there = layout.phases[other].aspects;
    if (std::ranges::count(phases, other) == 0 && may_go(there[link]) && going(there) > going(here)) return true;
  }
  return false;
}

/// Of those that suit, the one that loses the fewest overlaps, then one with through traffic, then the longest.
std::optional<int> phase_to_walk_with(const Junction& junction, int leg) {
  std::optional<int> best;
  std::tuple<std::ptrdiff_t, bool, double> best_merit;
  for (int phase = 0; phase < std::ssize(junction.layout.phases); ++phase) {
    const SignalPhase& own = junction.layout.phases[phase];
    const std::vector<int> beside = concurrent_phases(junction.layout, phase);
    const std::vector<int> barred = barred_links(junction, phase, leg);
    if (!std::ranges::all_of(barred, [&](int link) { return is_overlap(junction, beside, link); })) continue;
    const auto goes_through = [&](int link) {
      return may_go(own.aspects[link]) && junction.movement_of(link).turn == Turn::through;
    };
    const std::tuple merit{-std::ssize(barred), !links_where(junction, goes_through).empty(), own.timing.green};
    if (best && merit <= best_merit) continue;
    best = phase;
    best_merit = merit;
  }
  return best;
}

void drop_overlaps(Junction& junction, int phase, int leg) {
  for (const int link : barred_links(junction, phase, leg)) {
    for (const int beside : concurrent_phases(junction.layout, phase)) {
      junction.layout.phases[beside].aspects[link] = Aspect::red;
    }
  }
}

std::vector<bool> links_into(const Junction& junction, int leg) {
  std::vector<bool> into(junction.links.size());
  for (int link = 0; link < std::ssize(into); ++link) into[link] = junction.movement_of(link).to == leg;
  return into;
}

/// s from the start of a phase's green to that of the next, under the layout's own greens.
double fixed_length(const Layout& layout, int phase) {
  const SignalPhase& own = layout.phases[phase];
  const Rings rings = rings_of(layout)[own.barrier];
  double slack = 0.0;
  for (const std::vector<int>& ring : rings) {
    if (rings[own.ring].back() != phase) break;
    slack = std::max(slack, ring_length(layout, ring) - ring_length(layout, rings[own.ring]));
  }
  return own.timing.green + own.timing.clearance() + slack;
}

/// Shortens the walk, and then the clearance, to what fixed times leave.
void fit_to_fixed_times(Junction& junction, SignalCrossing& crossing) {
  constexpr double least_walk = 4.0;  // s, which the manual allows where people are few
  const double length = fixed_length(junction.layout, crossing.phase);
  if (reached(length, crossing.walk + crossing.clearance)) return;
  junction.notes.push_back(fmt::format(
      "The fixed times give the crossing of leg {} {:.1f} s, and the manual's walk and clearance need {:.1f} s.",
      junction.road.legs()[crossing.leg].name, length, crossing.walk + crossing.clearance));
  crossing.walk = std::max(length - crossing.clearance, std::min({crossing.walk, least_walk, length}));
  crossing.clearance = length - crossing.walk;
}

}  // namespace

void add_crossings(Junction& junction, const Scenario& scenario, SignalPolicy policy) {
  Layout& layout = junction.layout;
  layout.crossings.clear();
  std::vector<SignalCrossing> unsuited;
  for (const Crosswalk& crosswalk : crosswalks(scenario, junction.road)) {
    const std::optional<int> phase = phase_to_walk_with(junction, crosswalk.leg);
    if (phase) drop_overlaps(junction, *phase, crosswalk.leg);
    (phase ? layout.crossings : unsuited)
        .push_back({.leg = crosswalk.leg,
                    .phase = phase.value_or(static_cast<int>(layout.phases.size())),
                    .walk = scenario.crossings.walk,
                    .clearance = crosswalk.length / scenario.crossings.clearance_speed,
                    .flow = crosswalk.volume / 3600,
                    .exits = links_into(junction, crosswalk.leg)});
  }
  for (SignalCrossing& crossing : layout.crossings) {
    if (policy == SignalPolicy::fixed_time) fit_to_fixed_times(junction, crossing);
  }
  if (unsuited.empty()) return;

  PhaseTiming& timing = add_phase(layout, {}, scenario.signals).timing;
  timing.min_green = timing.max_green = timing.green = timing.passage_time = 0.0;
  std::vector<std::string> names;
  for (const SignalCrossing& crossing : unsuited) {
    layout.crossings.push_back(crossing);
    timing.green = std::max(timing.green, green_for(layout, crossing));
    names.push_back(junction.road.legs()[crossing.leg].name);
  }
  junction.notes.push_back(
      fmt::format("No phase suits people who cross {}, so they get one with no traffic.", fmt::join(names, " or ")));
}

}  // namespace lanefree::signals
