#include "control/best_signal/design_space.hpp"

#include <algorithm>
#include <set>

#include "control/best_signal/phasing.hpp"
#include "lanefree/error.hpp"
#include "model/connectors.hpp"
#include "model/road_links.hpp"
#include "model/road_shape.hpp"
#include "signal/logic/phases.hpp"
#include "signal/logic/walk_phases.hpp"
#include "signal/logic/warrants.hpp"

namespace lanefree::best_signal {
namespace {

Candidate given_candidate(const Scenario& scenario) {
  Candidate given{scenario.intersection, signalised(scenario)};
  given.intersection.phases.clear();
  return given;
}

/// Those with a path on which a vehicle would touch an obstacle's edge.
std::set<int> obstructed_movements(const signals::Junction& junction, const std::vector<Polygon>& obstacles) {
  std::set<int> movements;
  for (Path edge : obstacles) {
    edge.push_back(edge.front());
    for (int link = 0; link < std::ssize(junction.links); ++link) {
      if (distance_between(junction.path_of(link), edge) >= junction.widest / 2) continue;
      movements.insert(junction.links[link].movement);
    }
  }
  return movements;
}

bool has_same_movements(const Road& road, const Road& given) {
  const auto traits = [](const RoadMovement& movement) {
    return std::tuple{movement.from, movement.to, movement.turn};
  };
  return std::ranges::equal(road.legs(), given.legs(), {}, &Leg::name, &Leg::name) &&
         std::ranges::equal(road.movements(), given.movements(), {}, traits, traits);
}

}  // namespace

Intersection Candidate::phased() const {
  Intersection whole = intersection;
  whole.phases = listed_phases(junction);
  return whole;
}

DesignSpace::DesignSpace(const Scenario& scenario, Traffic traffic)
    : scenario_(scenario), traffic_(std::move(traffic)), given_(given_candidate(scenario)) {
  for (const Leg& leg : road().legs()) stripings_.push_back(stripings_of(scenario, leg));
}

std::vector<ApproachMovement> DesignSpace::approach(const Choice& choice, int leg) const {
  std::vector<ApproachMovement> movements;
  for (std::size_t index = 0; index < road().movements().size(); ++index) {
    const RoadMovement& movement = road().movements()[index];
    if (movement.from != leg) continue;
    movements.push_back({choice[movement.to].striping.lanes_out,
                         traffic_.volumes[index] * traffic_.headways[index] / 3600,
                         is_far_side(road(), movement.turn)});
  }
  return movements;
}

std::vector<LaneUse> DesignSpace::uses(const Choice& choice, int leg) const {
  return lane_uses(choice[leg].striping.lanes_in, approach(choice, leg));
}

std::vector<Candidate> DesignSpace::as_given() const {
  if (!scenario_.intersection.phases.empty()) return {given_};
  const double scale = capacity_scale(given_.junction, traffic_, settings());
  std::vector<double> volumes = traffic_.volumes;
  for (double& volume : volumes) volume *= scale;
  return {with_derived_phases(given_, signals::warranted_phasing(given_.junction, volumes, false)),
          with_derived_phases(given_, signals::warranted_phasing(given_.junction, volumes, true))};
}

std::optional<Candidate> DesignSpace::painted(const Choice& lanes) const {
  Intersection intersection = given_.intersection;
  list_cross_legs(intersection);
  intersection.legs = road().legs();  // whose setbacks are worked out, so that the stop lines stay
  for (std::size_t leg = 0; leg < lanes.size(); ++leg) {
    intersection.legs[leg] = restriped(road().legs()[leg], lanes[leg].striping, intersection.left_hand);
  }
  intersection.connections.clear();
  for (int movement = 0; movement < std::ssize(road().movements()); ++movement) {
    intersection.connections.push_back({road().way_of(movement)});
  }
  try {
    const Road unconnected(intersection);
    if (!has_same_movements(unconnected, road())) return std::nullopt;
    intersection.connections.clear();
    int movement = 0;
    for (const LegChoice& leg : lanes) {
      for (const LaneRange range : leg.use) {
        std::ranges::move(connections_of(unconnected, movement++, range), std::back_inserter(intersection.connections));
      }
    }
    signals::Junction junction = conflict_diagram(intersection, given_.junction.widest);
    if (!std::ranges::includes(obstructed_movements(given_.junction, scenario_.obstacles),
                               obstructed_movements(junction, scenario_.obstacles))) {
      return std::nullopt;
    }
    return Candidate{std::move(intersection), std::move(junction)};
  } catch (const InputError&) {  // the kerbs are the same, but a limit that depends on the lanes may be passed
    return std::nullopt;
  }
}

Candidate DesignSpace::with_derived_phases(Candidate candidate, const std::vector<signals::TurnPhasing>& turns) const {
  signals::Junction& junction = candidate.junction;
  std::vector<std::string> notes;
  junction.layout.phases = signals::phases_of({.signals = settings()}, junction, {.turns = turns}, notes);
  keep_clearances(junction, given_.junction);
  signals::add_crossings(junction, scenario_, SignalPolicy::webster);
  return candidate;
}

std::optional<Candidate> DesignSpace::candidate(const Choice& choice) {
  Choice lanes;
  std::vector<signals::TurnPhasing> wanted;
  for (int leg = 0; leg < std::ssize(choice); ++leg) {
    const auto& [striping, phasing, use] = choice[leg];
    lanes.push_back({.striping = striping, .use = use});
    if (use.empty()) lanes.back().use = balanced_lane_use(striping.lanes_in, approach(choice, leg), phasing);
    if (lanes.back().use.empty() && striping.lanes_in > 0) return std::nullopt;
    wanted.push_back(phasing);
  }
  if (!painted_.contains(lanes)) painted_.emplace(lanes, painted(lanes));
  const std::optional<Candidate>& unphased = painted_.at(lanes);
  if (!unphased) return std::nullopt;
  return with_derived_phases(*unphased, feasible_phasing(unphased->junction, wanted));
}

std::optional<Candidate> DesignSpace::with_own_phases(Candidate candidate) const {
  if (scenario_.intersection.phases.empty()) return std::nullopt;
  std::vector<std::string> notes;
  candidate.junction.layout.phases = signals::phases_of(scenario_, candidate.junction, {}, notes);
  if (permits_unsafe_turn(candidate.junction)) return std::nullopt;
  signals::add_crossings(candidate.junction, scenario_, SignalPolicy::webster);
  return candidate;
}

}  // namespace lanefree::best_signal
