#include "ceiling/flow_ceiling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "ceiling/conflict_points.hpp"
#include "ceiling/gate_times.hpp"
#include "ceiling/programme.hpp"
#include "lanefree/error.hpp"
#include "model/mix.hpp"
#include "plan/lanes/route_library.hpp"

namespace lanefree::ceiling {
namespace {

/// A way across for a class, on which the programme puts some of its flow.
struct Choice {
  TrafficClass traffic;
  const lanes::Route* route = nullptr;  ///< null if it may take any lanes
};

/// The resources of one family's programme, and what to call each.
class Resources {
 public:
  Resources(const Scenario& scenario, const Road& road, const Shares& shares, std::vector<Choice> choices)
      : scenario_(scenario), road_(road), shares_(shares), choices_(std::move(choices)) {}

  /// A leg's gates are one resource, unless the choices keep to lanes.
  void add_gates(bool incoming) {
    std::map<std::pair<int, int>, Resource> gates;  // by leg and lane
    double top_speed = 0.0;
    for (const Choice& choice : choices_)
      top_speed = std::max(top_speed, type_at(scenario_, choice.traffic.type).max_speed);
    for (int k = 0; k < std::ssize(choices_); ++k) {
      const auto& [traffic, route] = choices_[k];
      const RoadMovement& movement = road_.movements()[traffic.movement];
      const int index = incoming ? movement.from : movement.to;
      const Leg& leg = road_.legs()[index];
      const double time = gate_time(scenario_, leg, type_at(scenario_, traffic.type), top_speed);
      if (route == nullptr) {
        gates[{index, any_lane}].push_back({k, time / (incoming ? leg.lanes_in : leg.lanes_out)});
      } else {
        gates[{index, incoming ? route->link.from_lane : route->link.to_lane}].push_back({k, time});
      }
    }
    for (auto& [place, gate] : gates) {
      resources_.push_back(std::move(gate));
      gate_names_.push_back(gate_name(road_.legs()[place.first], place.second, incoming));
    }
  }

  /// After the gates.
  void add_conflict_points() {
    std::vector<const lanes::Route*> routes;
    routes.reserve(choices_.size());
    for (const Choice& choice : choices_) routes.push_back(choice.route);
    for (ConflictPoint& point : conflict_points(routes, scenario_.safety)) {
      resources_.push_back(std::move(point.uses));
      points_.push_back(point.place);
    }
  }

  std::optional<Ceiling> ceiling() const {
    std::vector<Commodity> commodities;
    for (const auto& [traffic, share] : shares_) {
      Commodity& commodity = commodities.emplace_back(Commodity{share});
      for (int k = 0; k < std::ssize(choices_); ++k) {
        if (choices_[k].traffic == traffic) commodity.choices.push_back(k);
      }
    }
    const std::optional<Bound> bound = greatest_flow(commodities, resources_);
    if (!bound) return std::nullopt;
    const std::size_t others = bound->binding.size() - 1;
    const std::string rest = others == 0 ? "" : fmt::format(", together with {} more", others);
    return Ceiling{bound->flow, fmt::format("Set by {}{}.", name_of(bound->binding.front()), rest)};
  }

 private:
  static constexpr int any_lane = -1;

  static std::string gate_name(const Leg& leg, int lane, bool incoming) {
    const char* side = incoming ? "entry" : "exit";
    const int lanes = incoming ? leg.lanes_in : leg.lanes_out;
    if (lanes == 1) return fmt::format("the headway at the {} gate of leg {}", side, leg.name);
    if (lane == any_lane) return fmt::format("the headway at the {} {} gates of leg {}", lanes, side, leg.name);
    return fmt::format("the headway at the {} gate of leg {}, lane {}", side, leg.name, lane);
  }

  std::string name_of(std::size_t resource) const {
    if (resource < gate_names_.size()) return gate_names_[resource];
    std::vector<std::string> names;
    for (const Use& use : resources_[resource]) {
      names.push_back(road_.movements()[choices_[use.choice].traffic.movement].name);
    }
    names.erase(std::unique(names.begin(), names.end()), names.end());
    const Point place = points_[resource - gate_names_.size()];
    return fmt::format("the {} at [{:.1f}, {:.1f}] on the {} of {}", names.size() == 1 ? "place" : "conflict point",
                       place.x, place.y, names.size() == 1 ? "path" : "paths", fmt::join(names, ", "));
  }

  const Scenario& scenario_;
  const Road& road_;
  const Shares& shares_;
  std::vector<Choice> choices_;
  std::vector<Resource> resources_;  ///< the gates, and then the points
  std::vector<std::string> gate_names_;
  std::vector<Point> points_;
};

std::optional<Ceiling> gate_ceiling(const Scenario& scenario, const Shares& shares) {
  const Road road(scenario.intersection);
  std::vector<Choice> choices;
  for (const auto& [traffic, share] : shares) choices.push_back({traffic});
  Resources resources(scenario, road, shares, std::move(choices));
  resources.add_gates(true);
  resources.add_gates(false);
  return resources.ceiling();
}

std::optional<Ceiling> lane_ceiling(const Scenario& scenario, const Shares& shares) {
  std::vector<TrafficClass> classes;
  for (const auto& [traffic, share] : shares) classes.push_back(traffic);
  lanes::RouteLibrary library(scenario);
  try {
    library.prepare(classes);
  } catch (const InputError&) {
    return gate_ceiling(scenario, shares);  // there are no lane paths to reason from, but the gates still hold
  }
  std::vector<Choice> choices;
  for (const auto& [traffic, routes] : library.all()) {
    for (const lanes::Route& route : routes) choices.push_back({traffic, &route});
  }
  Resources resources(scenario, library.roadway().road, shares, std::move(choices));
  resources.add_gates(true);
  resources.add_gates(false);
  resources.add_conflict_points();
  return resources.ceiling();
}

}  // namespace

Shares demand_shares(const Scenario& scenario) {
  const Road road(scenario.intersection);
  const std::vector<double> rates = demand_rates(scenario, road);
  const auto types = type_shares_by_movement(scenario.demand, road, rates);
  const double total = std::accumulate(rates.begin(), rates.end(), 0.0);
  Shares shares;
  for (const TrafficClass& traffic : traffic_classes(scenario, road)) {
    shares[traffic] = rates[traffic.movement] / total * types[traffic.movement].at(type_name(scenario, traffic.type));
  }
  return shares;
}

std::optional<Ceiling> flow_ceiling(const Scenario& scenario, Family family) {
  return flow_ceiling(scenario, family, demand_shares(scenario));
}

std::optional<Ceiling> flow_ceiling(const Scenario& scenario, Family family, const Shares& shares) {
  if (shares.empty()) return std::nullopt;
  if (family == Family::lanes) return lane_ceiling(scenario, shares);
  if (family == Family::lane_free || family == Family::user) return gate_ceiling(scenario, shares);
  return std::nullopt;
}

}  // namespace lanefree::ceiling
