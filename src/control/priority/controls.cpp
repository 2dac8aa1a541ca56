// The two-way stop and the roundabout, with human drivers in SUMO.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "control/entry.hpp"
#include "control/priority/land.hpp"
#include "model/arrivals.hpp"
#include "signal/flow_control.hpp"
#include "signal/logic/roundabout_lanes.hpp"
#include "signal/logic/two_way_stop.hpp"

namespace lanefree::priority {
namespace {

class TwoWayStop : public SimulatedControl {
 public:
  TwoWayStop(const Scenario& scenario, std::shared_ptr<SharedSimulator> sumo)
      : SimulatedControl(scenario, std::move(sumo), {SignalPolicy::two_way_stop}, first_guess) {
    const Road road(scenario.intersection);
    const std::array<int, 2> major = signals::major_road(road, demand_rates(scenario, road));
    std::vector<std::string> minor;
    for (int leg = 0; leg < std::ssize(road.legs()); ++leg) {
      if (std::ranges::count(major, leg) == 0 && road.legs()[leg].lanes_in > 0) minor.push_back(road.legs()[leg].name);
    }
    design_ = fmt::format(
        "The major road is legs {} and {}. {}", road.legs()[major[0]].name, road.legs()[major[1]].name,
        minor.empty() ? "No other leg brings traffic." : fmt::format("Stop signs are on {}.", fmt::join(minor, ", ")));
  }

  void add_findings(FlowControlResult& result, std::vector<std::string>& /*notes*/) const override {
    result.design = design_;
  }

 private:
  static constexpr double first_guess = 300.0;  // veh/h/lane

  std::string design_;
};

/// The turns of each lane of an entry, from the kerb, as in "NBR NBT | NBT NBL".
std::string lane_use_of(const Road& road, int leg) {
  std::map<int, std::vector<std::string>> lanes;
  for (const RoadLink& link : road.links()) {
    const RoadMovement& movement = road.movements()[link.movement];
    if (movement.from == leg) lanes[link.from_lane].push_back(movement.name);
  }
  std::vector<std::string> uses;
  uses.reserve(lanes.size());
  for (const auto& [lane, names] : lanes) uses.push_back(fmt::format("{}", fmt::join(names, " ")));
  return fmt::format("{}", fmt::join(uses, " | "));
}

class RoundaboutControl : public SimulatedControl {
 public:
  RoundaboutControl(const Scenario& scenario, std::shared_ptr<SharedSimulator> sumo)
      : SimulatedControl(scenario, std::move(sumo), {SignalPolicy::roundabout}, first_guess),
        own_(signals::with_roundabout_lanes(scenario)),
        roundabout_(signals::roundabout_for(scenario)),
        has_own_lanes_(roundabout_.road.links() != Road(scenario.intersection).links()) {}

  const Scenario* own_scenario() const override { return has_own_lanes_ ? &own_ : nullptr; }

  void add_findings(FlowControlResult& result, std::vector<std::string>& notes) const override {
    const signals::Ring& ring = roundabout_.ring;
    const Road& road = roundabout_.road;
    result.roundabout = {ring.outer_radius, ring.island_radius(), ring.lanes};
    result.design = fmt::format("A ring {:.0f} m across, with {}.", 2 * ring.outer_radius,
                                ring.lanes == 1 ? "one lane" : "two lanes");
    std::vector<std::string> uses;
    std::vector<std::string> narrowed;
    for (int leg = 0; leg < std::ssize(road.legs()); ++leg) {
      const Leg& given = road.legs()[leg];
      if (given.lanes_in > 1) uses.push_back(lane_use_of(road, leg));
      if (given.lanes_in > signals::most_roundabout_lanes) {
        narrowed.push_back(fmt::format("{} from {}", given.name, given.lanes_in));
      }
    }
    if (!uses.empty()) result.design += fmt::format(" Entry lanes, from the kerb: {}.", fmt::join(uses, "; "));
    if (!narrowed.empty()) {
      notes.push_back(fmt::format(
          "The roundabout's entries have at most two lanes, the capacity manual's limit, so these lose lanes: {}.",
          fmt::join(narrowed, ", ")));
    }
    if (!own_.obstacles.empty()) notes.emplace_back("The roundabout is laid out as if there were no obstacles.");
    note_land(notes);
  }

 private:
  void note_land(std::vector<std::string>& notes) const {
    const LandTaken land = land_taken(own_, roundabout_);
    if (land.area < 1) return;
    const double diameter = 2 * roundabout_.ring.outer_radius;
    const std::string wider =
        diameter < land.paved_diameter + 1
            ? "Its ring fits between today's kerbs"
            : fmt::format("Its ring is {:.0f} m across, {:.0f} m wider than fits between today's kerbs", diameter,
                          diameter - land.paved_diameter);
    notes.push_back(
        fmt::format("The roundabout needs more land than the junction has. {}, and with its entries and exits it takes "
                    "{:.0f} m² outside today's pavement.",
                    wider, land.area));
  }

  static constexpr double first_guess = 550.0;  // veh/h/lane

  Scenario own_;
  signals::Roundabout roundabout_;
  bool has_own_lanes_;
};

template <class Control>
ControlEntry with_human_drivers(ControlEntry entry) {
  entry.sumo_drivers = RoadUserKind::human;
  entry.cost = 2.5;
  entry.make_flow = [](const Scenario& scenario, const ControlContext<FlowOptions>& context) {
    return std::make_unique<Control>(scenario, context.sumo);
  };
  return entry;
}

}  // namespace

ControlEntries controls() {
  return {with_human_drivers<TwoWayStop>(
              {"two-way-stop", Family::priority, "Two-way stop", "two-way stop with human drivers", "#999933"}),
          with_human_drivers<RoundaboutControl>(
              {"roundabout", Family::priority, "Roundabout", "roundabout with human drivers", "#882255"})};
}

}  // namespace lanefree::priority
