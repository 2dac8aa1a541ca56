#include "signal/logic/phases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "model/road_links.hpp"
#include "signal/logic/paths.hpp"

namespace lanefree::signals {
namespace {

std::vector<int> links_by_priority(const Junction& junction) {
  std::vector<int> order(junction.links.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](int a, int b) { return junction.goes_before(a, b); });
  return order;
}

template <class Test>
std::vector<int> links_where(const Junction& junction, Test test) {
  std::vector<int> links = links_by_priority(junction);
  std::erase_if(links, [&](int link) { return !test(link); });
  return links;
}

std::vector<int> links_beside(const Junction& junction, int link) {
  return links_where(junction, [&](int other) { return junction.lane_of(other) == junction.lane_of(link); });
}

/// Whether a link is in conflict with one that shows `least` or better.
bool meets(const Junction& junction, const Aspects& phase, int link, Aspect least) {
  for (std::size_t other = 0; other < phase.size(); ++other) {
    if (phase[other] >= least && junction.conflicts[link][other]) return true;
  }
  return false;
}

/// Of two greens in conflict the lesser gives way, and a link with no one to give way to is green.
Aspects settled(const Junction& junction, const Aspects& wanted) {
  Aspects phase(wanted.size(), Aspect::red);
  for (const int link : links_by_priority(junction)) {
    if (!may_go(wanted[link])) continue;
    const bool yields = wanted[link] == Aspect::green ? meets(junction, phase, link, Aspect::green)
                                                      : meets(junction, wanted, link, Aspect::give_way);
    phase[link] = yields ? Aspect::give_way : Aspect::green;
  }
  return phase;
}

Aspects phase_for(const Junction& junction, const std::vector<int>& links) {
  Aspects wanted(junction.links.size(), Aspect::red);
  for (const int link : links) wanted[link] = Aspect::green;
  return settled(junction, wanted);
}

/// Adds every lane that is in no one's way, such as a lane for right turns beside a protected left turn.
Aspects with_overlaps(const Junction& junction, Aspects phase) {
  for (const int link : links_by_priority(junction)) {
    const std::vector<int> lane = links_beside(junction, link);
    if (std::ranges::any_of(lane, [&](int one) { return meets(junction, phase, one, Aspect::give_way); })) continue;
    for (const int one : lane) phase[one] = Aspect::green;
  }
  return phase;
}

/// For each leg, the lower of itself and the leg that shares its green. The most nearly opposite legs pair off first.
std::vector<int> leg_groups(const std::vector<Leg>& legs, bool split) {
  std::vector<std::pair<int, int>> pairs;
  for (int a = 0; a < std::ssize(legs) && !split; ++a) {
    for (int b = a + 1; b < std::ssize(legs); ++b) {
      if (legs[a].lanes_in > 0 && legs[b].lanes_in > 0 && face_each_other(legs[a], legs[b])) pairs.emplace_back(a, b);
    }
  }
  std::ranges::stable_sort(
      pairs, {}, [&](const auto& pair) { return std::cos(legs[pair.first].direction - legs[pair.second].direction); });
  std::vector<int> groups(legs.size());
  std::iota(groups.begin(), groups.end(), 0);
  std::set<int> paired;
  for (const auto& [a, b] : pairs) {
    if (paired.contains(a) || paired.contains(b)) continue;
    groups[b] = a;
    paired.insert({a, b});
  }
  return groups;
}

/// The turns across that give way in a phase, and have lanes of their own to wait in for a protected one.
std::vector<int> turns_to_protect(const Junction& junction, const Aspects& phase) {
  return links_where(junction, [&](int link) {
    return phase[link] == Aspect::give_way &&
           std::ranges::all_of(links_beside(junction, link), [&](int one) { return junction.turns_across(one); });
  });
}

std::vector<Aspects> derived_phases(const Junction& junction, bool split) {
  const std::vector<int> groups = leg_groups(junction.road.legs(), split);
  std::vector<Aspects> phases;
  const auto add = [&](const std::vector<int>& links) {
    const Aspects phase = phase_for(junction, links);
    phases.push_back(split ? phase : with_overlaps(junction, phase));
  };
  for (int group = 0; group < std::ssize(groups); ++group) {
    const auto links =
        links_where(junction, [&](int link) { return groups[junction.movement_of(link).from] == group; });
    if (links.empty()) continue;
    add(links);
    if (const std::vector<int> turns = turns_to_protect(junction, phases.back()); !turns.empty()) add(turns);
  }
  return phases;
}

Aspects aspects_of(const Junction& junction, const Phase& given) {
  Aspects phase(junction.links.size(), Aspect::red);
  for (std::size_t link = 0; link < phase.size(); ++link) {
    const Way way = junction.road.way_of(junction.links[link].movement);
    if (std::ranges::count(given.give_way, way) > 0) phase[link] = Aspect::give_way;
    if (std::ranges::count(given.green, way) > 0) phase[link] = Aspect::green;
  }
  return phase;
}

/// Lets a link give way in the phase that serves most of its leg, or gives that leg a phase if none does. Turns to
/// the kerb's side do not count, as they may go in any phase.
void add_to_phases(const Junction& junction, int link, std::vector<Aspects>& phases) {
  const auto leg = links_where(
      junction, [&](int other) { return junction.movement_of(other).from == junction.movement_of(link).from; });
  const auto served = [&](const Aspects& phase) {
    return std::ranges::count_if(leg, [&](int other) {
      return may_go(phase[other]) && !is_kerb_side(junction.road, junction.movement_of(other).turn);
    });
  };
  const auto best = std::ranges::max_element(phases, {}, served);
  if (best == phases.end() || served(*best) == 0) {
    phases.push_back(phase_for(junction, leg));
  } else {
    (*best)[link] = Aspect::give_way;
  }
}

std::vector<Aspects> given_phases(const Junction& junction, const std::vector<Phase>& given,
                                  std::vector<std::string>& notes) {
  std::vector<Aspects> phases;
  for (const Phase& phase : given) {
    if (Aspects aspects = aspects_of(junction, phase); std::ranges::any_of(aspects, may_go)) phases.push_back(aspects);
  }
  const auto is_left_out = [&](int link) {
    return std::ranges::none_of(phases, [&](const Aspects& phase) { return may_go(phase[link]); });
  };
  std::set<std::string> added;
  for (const int link : links_where(junction, is_left_out)) {
    added.insert(junction.movement_of(link).name);
    if (is_left_out(link)) add_to_phases(junction, link, phases);
  }
  std::set<std::string> demoted;
  for (Aspects& phase : phases) {
    const Aspects wanted = std::exchange(phase, settled(junction, phase));
    for (const int link : links_where(junction, [&](int one) { return phase[one] < wanted[one]; })) {
      demoted.insert(junction.movement_of(link).name);
    }
  }
  if (!added.empty()) {
    notes.push_back(
        fmt::format("No phase of the scenario serves {}. Each was added to its leg's phase, or to a new one.",
                    fmt::join(added, ", ")));
  }
  if (!demoted.empty()) {
    notes.push_back(fmt::format("A phase of the scenario has greens that cross or merge, so these give way: {}.",
                                fmt::join(demoted, ", ")));
  }
  return phases;
}

}  // namespace

std::vector<Aspects> phases_of(const Scenario& scenario, const Junction& junction, std::vector<std::string>& notes) {
  const bool split = scenario.signals.split_phases;
  if (split || scenario.intersection.phases.empty()) return derived_phases(junction, split);
  return given_phases(junction, scenario.intersection.phases, notes);
}

}  // namespace lanefree::signals
