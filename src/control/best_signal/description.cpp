#include "control/best_signal/description.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/counted.hpp"
#include "control/best_signal/formulas.hpp"
#include "signal/logic/phases.hpp"
#include "signal/logic/walk_phases.hpp"

namespace lanefree::best_signal {
namespace {

using signals::Aspect;
using signals::Junction;

/// From the kerb, as in "through/right, left".
std::string lane_use_of(const Junction& junction, int leg) {
  std::vector<std::string> lanes(junction.road.legs()[leg].lanes_in);
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    const RoadMovement& movement = junction.movement_of(link);
    if (movement.from != leg) continue;
    const auto alike = std::ranges::count_if(junction.road.movements(), [&](const RoadMovement& other) {
      return other.from == leg && other.turn == movement.turn;
    });
    std::string& lane = lanes[junction.links[link].from_lane];
    if (!lane.empty()) lane += '/';
    lane += movement.turn == Turn::through ? "through" : movement.turn == Turn::left ? "left" : "right";
    if (alike > 1) lane += " to " + junction.road.legs()[movement.to].name;
  }
  std::ranges::replace(lanes, std::string(), std::string("unused"));
  return fmt::format("{}", fmt::join(lanes, ", "));
}

/// Empty for a leg with no turn across.
std::string phasing_of(const Junction& junction, int leg) {
  bool is_protected = false;
  bool is_permitted = false;
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    if (junction.movement_of(link).from != leg || !junction.turns_across(link)) continue;
    for (const signals::SignalPhase& phase : junction.layout.phases) {
      is_protected |= phase.aspects[link] == Aspect::green;
      is_permitted |= phase.aspects[link] == Aspect::give_way;
    }
  }
  if (!is_protected && !is_permitted) return "";
  return fmt::format(", {} turns {}", junction.road.left_hand() ? "right" : "left",
                     is_protected && is_permitted ? "protected and permitted"
                     : is_protected               ? "protected"
                                                  : "permitted");
}

std::string lanes_of(const Junction& junction, int index) {
  const Leg& leg = junction.road.legs()[index];
  const std::string use = leg.lanes_in > 0 ? fmt::format(" ({})", lane_use_of(junction, index)) : "";
  return fmt::format("{} in{} and {} out, {:.2f} m wide{}", counted(leg.lanes_in, "lane"), use, leg.lanes_out,
                     leg.lane_width, phasing_of(junction, index));
}

/// Legs that are alike are named together.
std::string legs_of(const Junction& junction) {
  std::vector<std::string> lanes;
  std::vector<std::string> names;
  for (int leg = 0; leg < std::ssize(junction.road.legs()); ++leg) {
    const std::string own = lanes_of(junction, leg);
    const std::string& name = junction.road.legs()[leg].name;
    if (const auto twin = std::ranges::find(lanes, own); twin != lanes.end()) {
      names[twin - lanes.begin()] += ", " + name;
    } else {
      lanes.push_back(own);
      names.push_back(name);
    }
  }
  for (std::size_t index = 0; index < lanes.size(); ++index) lanes[index] = names[index] + ": " + lanes[index];
  return fmt::format("{}", fmt::join(lanes, "; "));
}

}  // namespace

std::string description_of(const Scenario& designed, SignalPolicy policy) {
  Junction junction = signalised(designed);
  junction.layout.phases = signals::phases_of(designed, junction, {SignalPolicy::fixed_time}, junction.notes);
  signals::add_crossings(junction, designed, SignalPolicy::fixed_time);
  const double cycle = signals::pretimed_plan(junction.layout).cycle;
  const std::string timing =
      policy == SignalPolicy::max_pressure
          ? fmt::format("chosen by max-pressure, with no set cycle; the greens listed are Webster's, for {:.0f} s",
                        cycle)
          : fmt::format("with a cycle of {}{:.0f} s at capacity", designed.signals.gap_out ? "up to " : "", cycle);
  return fmt::format("{}. {}, {}.", legs_of(junction), counted(junction.layout.phases.size(), "phase"), timing);
}

std::string note_on_gates(const Intersection& given, const Intersection& designed) {
  const Road before(given);
  const Road after(designed);
  const auto has_no_more = [](const Leg& now, const Leg& once) {
    return now.lanes_in <= once.lanes_in && now.lanes_out <= once.lanes_out;
  };
  if (std::ranges::equal(after.legs(), before.legs(), has_no_more)) return "";
  const auto total = [](const Road& road, int Leg::*lanes) {
    int sum = 0;
    for (const Leg& leg : road.legs()) sum += leg.*lanes;
    return sum;
  };
  return fmt::format(
      "Its striping adds gates: on the same pavement it has {} in and {} out, where the given junction has {} and {}.",
      counted(total(after, &Leg::lanes_in), "lane"), total(after, &Leg::lanes_out), total(before, &Leg::lanes_in),
      total(before, &Leg::lanes_out));
}

}  // namespace lanefree::best_signal
