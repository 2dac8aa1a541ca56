#include "control/best_signal/phasing.hpp"

#include <algorithm>
#include <cmath>

#include "model/phases.hpp"
#include "model/road_links.hpp"
#include "signal/logic/warrants.hpp"

namespace lanefree::best_signal {
namespace {

using signals::Aspect;
using signals::Junction;
using signals::SignalPhase;
using signals::TurnPhasing;

/// With no traffic, the warrants ask only for what safety does.
std::vector<TurnPhasing> required_phasing(const Junction& junction) {
  return signals::warranted_phasing(junction, std::vector(junction.road.movements().size(), 0.0), false);
}

/// The worst that the phase shows to any of the movement's lanes.
Aspect aspect_of(const Junction& junction, const SignalPhase& phase, int movement) {
  Aspect worst = Aspect::green;
  for (const int link : junction.links_of(movement)) worst = std::min(worst, phase.aspects[link]);
  return worst;
}

/// The movements that a phase is there for: those straight on or across, with priority if any has it.
std::vector<int> main_movements(const Junction& junction, const SignalPhase& phase) {
  std::vector<int> movements;
  std::pair<bool, Aspect> highest{false, Aspect::give_way};
  for (int movement = 0; movement < std::ssize(junction.road.movements()); ++movement) {
    const Aspect aspect = aspect_of(junction, phase, movement);
    if (!may_go(aspect)) continue;
    const std::pair rank{!is_kerb_side(junction.road, junction.road.movements()[movement].turn), aspect};
    if (rank > highest) movements.clear();
    highest = std::max(highest, rank);
    if (rank == highest) movements.push_back(movement);
  }
  return movements;
}

}  // namespace

std::vector<TurnPhasing> feasible_phasing(const Junction& junction, std::vector<TurnPhasing> wanted) {
  const std::vector<TurnPhasing> required = required_phasing(junction);
  const std::vector<TurnPhasing> by_lanes = signals::phasing_by_lanes(junction);
  for (std::size_t leg = 0; leg < wanted.size(); ++leg) {
    if (wanted[leg] == TurnPhasing::split) continue;
    if (by_lanes[leg] == TurnPhasing::permitted) wanted[leg] = TurnPhasing::permitted;
    if (required[leg] != TurnPhasing::permitted) wanted[leg] = required[leg];
  }
  return wanted;
}

bool permits_unsafe_turn(const Junction& junction) {
  const std::vector<TurnPhasing> required = required_phasing(junction);
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    if (!junction.turns_across(link) || required[junction.movement_of(link).from] == TurnPhasing::permitted) continue;
    const auto permits = [&](const SignalPhase& phase) { return phase.aspects[link] == Aspect::give_way; };
    if (std::ranges::any_of(junction.layout.phases, permits)) return true;
  }
  return false;
}

void keep_clearances(Junction& junction, const Junction& given) {
  for (SignalPhase& phase : junction.layout.phases) {
    double yellow = 0.0;
    double all_red = 0.0;
    for (const int movement : main_movements(junction, phase)) {
      for (int old = 0; old < std::ssize(given.layout.phases); ++old) {
        if (!signals::serves(given.layout, old, given.links_of(movement).front())) continue;
        yellow = std::max(yellow, given.layout.phases[old].timing.yellow);
        all_red = std::max(all_red, given.layout.phases[old].timing.all_red);
      }
    }
    if (yellow == 0) continue;
    phase.timing.yellow = yellow;
    phase.timing.all_red = all_red;
  }
}

std::vector<Phase> listed_phases(const Junction& junction, const std::vector<double>& greens) {
  const PhaseTime& allowed = phase_times.front();
  std::vector<Phase> phases;
  for (std::size_t index = 0; index < junction.layout.phases.size(); ++index) {
    const SignalPhase& phase = junction.layout.phases[index];
    Phase listed{.yellow = phase.timing.yellow,
                 .all_red = phase.timing.all_red,
                 .barrier = phase.barrier + 1,
                 .ring = phase.ring + 1};
    if (!greens.empty())
      listed.green_time = std::clamp(std::round(10 * greens[index]) / 10, allowed.least, allowed.most);
    for (int movement = 0; movement < std::ssize(junction.road.movements()); ++movement) {
      const Aspect aspect = aspect_of(junction, phase, movement);
      if (!may_go(aspect)) continue;
      (aspect == Aspect::green ? listed.green : listed.give_way).push_back(junction.road.way_of(movement));
    }
    if (!listed.green.empty() || !listed.give_way.empty()) phases.push_back(std::move(listed));
  }
  return phases;
}

}  // namespace lanefree::best_signal
