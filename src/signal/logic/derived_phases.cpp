#include "signal/logic/derived_phases.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "model/connectors.hpp"
#include "signal/logic/phase_parts.hpp"

namespace lanefree::signals {
namespace {

/// For each leg, the one that shares its green, or itself. The most nearly opposite legs pair off first.
std::vector<int> partners_of(const std::vector<Leg>& legs, const std::vector<TurnPhasing>& turns) {
  const auto can_pair = [&](int leg) { return legs[leg].lanes_in > 0 && turns[leg] != TurnPhasing::split; };
  std::vector<std::pair<int, int>> pairs;
  for (int a = 0; a < std::ssize(legs); ++a) {
    for (int b = a + 1; b < std::ssize(legs); ++b) {
      if (can_pair(a) && can_pair(b) && face_each_other(legs[a], legs[b])) pairs.emplace_back(a, b);
    }
  }
  std::ranges::stable_sort(
      pairs, {}, [&](const auto& pair) { return std::cos(legs[pair.first].direction - legs[pair.second].direction); });
  std::vector<int> partners(legs.size());
  std::iota(partners.begin(), partners.end(), 0);
  for (const auto& [a, b] : pairs) {
    if (partners[a] == a && partners[b] == b) std::swap(partners[a], partners[b]);
  }
  return partners;
}

/// Adds every lane that is in no one's way, such as a lane for right turns beside a protected left turn.
void add_overlaps(const Junction& junction, Layout& layout) {
  for (int phase = 0; phase < std::ssize(layout.phases); ++phase) {
    for (const int link : links_by_priority(junction)) {
      const Aspects beside = aspects_of(layout, concurrent_phases(layout, phase));
      const std::vector<int> lane =
          links_where(junction, [&](int other) { return junction.lane_of(other) == junction.lane_of(link); });
      const auto stays = [&](int one) { return may_go(beside[one]) || meets(junction, beside, one, Aspect::give_way); };
      if (std::ranges::any_of(lane, stays)) continue;
      for (const int one : lane) layout.phases[phase].aspects[one] = Aspect::green;
    }
  }
}

/// One leg's protected turn, if it has one, and then the leg that it crosses.
void add_ring(const Junction& junction, Layout& layout, const std::vector<TurnPhasing>& turns, int turning, int crossed,
              const SignalSettings& settings) {
  const auto across_from = [&](int leg) {
    return links_where(junction,
                       [&](int link) { return junction.movement_of(link).from == leg && junction.turns_across(link); });
  };
  if (turns[turning] != TurnPhasing::permitted) add_phase(layout, across_from(turning), settings);
  const auto all = links_where(junction, [&](int link) { return junction.movement_of(link).from == crossed; });
  Aspects& aspects = add_phase(layout, all, settings).aspects;
  for (const int link : across_from(crossed)) {
    aspects[link] = turns[crossed] == TurnPhasing::protected_only ? Aspect::red : Aspect::give_way;
  }
}

}  // namespace

std::vector<SignalPhase> derived_phases(const Junction& junction, const std::vector<TurnPhasing>& turns,
                                        const SignalSettings& settings) {
  const std::vector<int> partners = partners_of(junction.road.legs(), turns);
  Layout layout{junction.layout.links};
  for (int leg = 0; leg < std::ssize(partners); ++leg) {
    const int partner = partners[leg];
    const auto links = links_where(junction, [&](int link) {
      return junction.movement_of(link).from == leg || junction.movement_of(link).from == partner;
    });
    if (partner < leg || links.empty()) continue;
    if (partner == leg || (turns[leg] == TurnPhasing::permitted && turns[partner] == TurnPhasing::permitted)) {
      add_phase(layout, links, settings);
      continue;
    }
    const int barrier = static_cast<int>(rings_of(layout).size());
    for (const int ring : {0, 1}) {
      const std::size_t first = layout.phases.size();
      add_ring(junction, layout, turns, ring == 0 ? leg : partner, ring == 0 ? partner : leg, settings);
      for (std::size_t phase = first; phase < layout.phases.size(); ++phase) {
        layout.phases[phase].barrier = barrier;
        layout.phases[phase].ring = ring;
      }
    }
  }
  settle_priorities(junction, layout);
  if (!settings.split_phases) add_overlaps(junction, layout);
  return layout.phases;
}

}  // namespace lanefree::signals
