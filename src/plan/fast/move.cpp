#include "plan/fast/move.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/vector.hpp"
#include "plan/fast/guesses.hpp"

namespace lanefree::fast {

constexpr float touching = 0.1F;  // m beyond the clearance

int Move::enlist(int vehicle) {
  const int member = members();
  vehicles_.push_back(vehicle);
  paths_[member] = traffic_->path(vehicle);
  if (!traffic_->alone()) scene_.paths[vehicle] = &paths_[member];
  return member;
}

bool Move::enlisted(int vehicle) const {
  return std::find(vehicles_.begin(), vehicles_.end(), vehicle) != vehicles_.end();
}

/// The vehicle outside the move that a member overlaps most, or -1.
int Move::worst_opponent(int member) const {
  int worst = -1;
  float highest = 0.0F;
  for (int other = 0; other < static_cast<int>(scene_.paths.size()); ++other) {
    if (enlisted(other)) continue;
    const Violation fit = pair_violation(traffic_->problem(), paths_[member], *scene_.paths[other]);
    const float cost = fit.cost * scene_.weight(vehicles_[member], other);
    if (fit.holds || cost <= highest) continue;
    highest = cost;
    worst = other;
  }
  return worst;
}

/// Enlists the vehicles within `reach` of a member's clearance, nearest first, until there are `limit` members.
void Move::enlist_neighbours(int limit, float reach) {
  ranking_.clear();
  for (int other = 0; other < static_cast<int>(scene_.paths.size()); ++other) {
    if (enlisted(other)) continue;
    float pressure = 0.0F;
    for (const Trajectory& path : paths()) {
      pressure += overlap(path, *scene_.paths[other], traffic_->problem().vehicle_clearance + reach).worst;
    }
    if (pressure > 0) ranking_.emplace_back(-pressure * static_cast<float>(random_.uniform(0.5, 1.0)), other);
  }
  std::sort(ranking_.begin(), ranking_.end());
  for (const auto& [pressure, other] : ranking_) {
    if (members() < limit) enlist(other);
  }
}

Violation Move::optimise_all(const Descent& descent) {
  return optimise({traffic_->problem(), scene_, vehicles_}, std::span(paths_).first(vehicles_.size()), descent);
}

/// A step in which a member is too near its opponent, if there is one.
const Contact* Move::pick_contact(int member, int opponent) {
  near_.contacts.clear();
  if (opponent != vehicles_[member]) {
    overlap(paths_[member], *scene_.paths[opponent], traffic_->problem().vehicle_clearance, &near_);
  }
  return near_.contacts.empty() ? nullptr : &near_.contacts[random_.index(near_.contacts.size())];
}

int Move::conflict_node(int member, int opponent) {
  const Contact* contact = pick_contact(member, opponent);
  return contact != nullptr ? contact->step : static_cast<int>(random_.uniform(0.2, 0.85) * paths_[member].steps());
}

/// Pushes the pair through each other along their separating axis, until they come out on the other side.
void Move::swap_sides(int opponent) {
  enlist(opponent);
  const Contact* contact = pick_contact(0, opponent);
  if (contact == nullptr) return;
  const int node = std::min(contact->step, contact->other_step) + 1;
  const Point axis = {contact->axis_x, contact->axis_y};
  const double apart = std::max(dot(axis, paths_[1].position(node) - paths_[0].position(node)), 0.0) +
                       paths_[0].half_width() + paths_[1].half_width();
  const Point shift = 1.2 * apart * axis;
  const Point from = paths_[0].position(node);
  divert(traffic_->problem(), vehicles_[0], node, from + random_.uniform(0.3, 0.9) * shift, paths_[0]);
  const Point left = shift - (paths_[0].position(node) - from);
  divert(traffic_->problem(), vehicles_[1], node, paths_[1].position(node) - dot(left, axis) * axis, paths_[1]);
  optimise_all({.most_steps = 5, .least_gain = 0.1F});
}

/// Adds a few new ways for a member to the finds.
void Move::explore(int member, int focus) {
  const Problem& problem = traffic_->problem();
  const int vehicle = vehicles_[member];
  const std::vector<TrajectoryCache::Entry>& known = (*caches_)[vehicle].entries();
  constexpr int variations = 3;
  constexpr double near_the_conflict = 0.6;  // the share that start from the present path, and that bend at the focus
  for (int attempt = 0; attempt < variations; ++attempt) {
    if (find_count_ == finds_.size()) finds_.emplace_back();
    Find& find = finds_[find_count_++];
    Trajectory& path = find.entry.path;
    if (known.empty() || random_.uniform() < near_the_conflict) {
      path = paths_[member];
    } else {
      path = known[random_.index(known.size())].path;
      path.drive(problem.agents[vehicle]);
    }
    vary(problem, vehicle, random_.uniform() < near_the_conflict ? focus : conflict_node(member, vehicle), random_,
         path);
    find.vehicle = vehicle;
    find.entry.own_cost = own_violation(problem, vehicle, path).cost;
  }
}

/// The remembered or newly found trajectory that fits the scene best, with some noise so that moves differ.
const Trajectory* Move::pick_alternative(int vehicle) {
  const Trajectory* best = nullptr;
  float lowest = std::numeric_limits<float>::infinity();
  int checks = 0;
  const auto consider = [&](const TrajectoryCache::Entry& entry) {
    const auto noise = static_cast<float>(random_.uniform(1, 6));
    // Roots, since one deep overlap is no harder to undo than several shallow ones.
    const auto difficulty = [&](float cost, int other) {
      return noise * scene_.weight(vehicle, other) * std::sqrt(cost);
    };
    float score = difficulty(entry.own_cost, vehicle) + noise * 0.1F;
    for (int other = 0; other < static_cast<int>(scene_.paths.size()) && score < lowest; ++other) {
      if (other == vehicle || scene_.paths[other] == nullptr) continue;
      score += difficulty(pair_violation(traffic_->problem(), entry.path, *scene_.paths[other]).cost, other);
      ++checks;
    }
    if (!(score < lowest)) return;
    lowest = score;
    best = &entry.path;
  };
  for (const Find& find : finds()) {
    if (find.vehicle == vehicle) consider(find.entry);
  }
  for (const TrajectoryCache::Entry& entry : (*caches_)[vehicle].entries()) {
    constexpr double sampled = 0.6;  // so that moves on the same conflict differ
    if (random_.uniform() < sampled) consider(entry);
  }
  constexpr int checks_per_unit = 200;
  work_ += checks / checks_per_unit;
  return best;
}

void Move::reroute(int member, int focus) {
  const int vehicle = vehicles_[member];
  explore(member, focus);
  const Trajectory* alternative = pick_alternative(vehicle);
  if (alternative == nullptr) return;
  guess_from_trajectory(traffic_->problem(), vehicle, *alternative, paths_[member]);
  optimise({traffic_->problem(), scene_, {&vehicle, 1}}, {&paths_[member], 1}, {.most_steps = 6, .least_gain = 0.1F});
}

void Move::rebuild(int opponent, int group) {
  const int focus = conflict_node(0, opponent);
  enlist(opponent);
  enlist_neighbours(group, touching);
  for (const int vehicle : vehicles_) scene_.paths[vehicle] = nullptr;
  for (int member = 0; member < members(); ++member) {
    reroute(member, focus);
    scene_.paths[vehicles_[member]] = &paths_[member];
  }
}

/// After a bold change: whoever is now most in the way may find another way too, and then neighbours give a little.
void Move::make_room(int links) {
  int member = static_cast<int>(random_.index(vehicles_.size()));
  for (int link = 0; link < links; ++link) {
    const int displaced = worst_opponent(member);
    if (displaced < 0) break;
    const int focus = conflict_node(member, displaced);
    member = enlist(displaced);
    reroute(member, focus);
  }
  const Violation after = traffic_->involving(vehicles_, scene_, paths());
  constexpr float mendable_factor = 4.0F;  // easing seldom wins back more than this, and a small overlap besides
  constexpr float small_overlap = 0.3F;    // m²
  const bool hopeless = after.cost > mendable_factor * traffic_->involving(vehicles_, scene_).cost + small_overlap;
  if (after.holds || hopeless) return;
  enlist_neighbours(members() + 2, 0.0F);
  optimise_all({.most_steps = 5, .least_gain = 0.1F});
}

void Move::run(const Order& order, const Traffic& traffic, const PairTable<float>& weights,
               const std::vector<TrajectoryCache>& caches) {
  traffic_ = &traffic;
  caches_ = &caches;
  random_ = Random(order.seed);
  traffic.fill(scene_);
  scene_.weights = &weights;
  vehicles_.clear();
  find_count_ = 0;
  work_ = 1 - work_done();

  enlist(order.vehicle);
  const bool pair = order.opponent != order.vehicle;
  if (order.kind == Kind::ease) {
    if (pair) enlist(order.opponent);
    enlist_neighbours(order.group, touching);
    optimise_all({.most_steps = 3 + order.group, .least_gain = 0.05F});
  } else if (order.kind == Kind::swap && pair) {
    swap_sides(order.opponent);
  } else if (order.kind == Kind::rebuild && pair) {
    rebuild(order.opponent, order.group);
  } else {
    reroute(0, conflict_node(0, order.opponent));
  }
  if (order.kind != Kind::ease) make_room(order.links);
  gain_ = traffic.gain(vehicles_, scene_, paths());
  work_ += work_done();
}

}  // namespace lanefree::fast
