#include "plan/fast/residuals.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/vector.hpp"
#include "plan/fast/contact_slopes.hpp"
#include "plan/fast/jerk.hpp"

namespace lanefree::fast {
namespace {

// m. Contacts this near to a breach get a row, so that a step sees them coming.
constexpr float vehicle_reach = 0.25F;
constexpr float kerb_reach = 0.6F;
constexpr float sideslip_reach = 0.2F;

/// At most, for two things. Contacts that are close in time pull almost alike, so they share a row.
constexpr int rows_per_horizon = 12;

}  // namespace

Violation Residuals::measure(const Group& group, std::span<const Trajectory> paths) {
  const Problem& problem = group.problem;
  near_.contacts.clear();
  encounters_.clear();
  member_of_.assign(problem.size(), -1);
  const auto members = static_cast<int>(group.vehicles.size());
  for (int member = 0; member < members; ++member) member_of_[group.vehicles[member]] = member;

  Violation result;
  int recorded = 0;
  const auto record = [&](Encounter encounter, Overlap found, float weight) {
    encounter.first_contact = recorded;
    encounter.last_contact = recorded = static_cast<int>(near_.contacts.size());
    if (encounter.first_contact == encounter.last_contact) return;
    encounter.scale = std::sqrt(weight);
    encounters_.push_back(encounter);
    result.add(violation(problem, found), weight);
  };
  for (int member = 0; member < members; ++member) {
    const int vehicle = group.vehicles[member];
    const Trajectory& path = paths[member];
    const float own_weight = group.scene.weight(vehicle, vehicle);
    result.add(goal_violation(problem.agents[vehicle], problem.resolution, path), own_weight);
    result.add(sideslip_violation(problem.agents[vehicle], path), own_weight);
    result.add(jerk_violation(problem.agents[vehicle], path), own_weight);
    near_.reach = kerb_reach;
    for (const Kerb& kerb : std::span(problem.kerbs).first(group.waypoints.empty() ? problem.kerbs.size() : 0)) {
      record({member, -1, nullptr, &kerb}, overlap(path, kerb, problem.road_clearance, &near_), own_weight);
    }
    near_.reach = vehicle_reach;
    for (int other = 0; other < static_cast<int>(group.scene.paths.size()); ++other) {
      const int other_member = member_of_[other];
      const Trajectory* other_path = other_member >= 0 ? &paths[other_member] : group.scene.paths[other];
      if (other_path == nullptr || (other_member >= 0 && other_member <= member)) continue;
      record({member, other_member, other_path, nullptr}, overlap(path, *other_path, problem.vehicle_clearance, &near_),
             group.scene.weight(vehicle, other));
    }
  }
  for (const Waypoint& waypoint : group.waypoints) {
    const Point miss = waypoint.scale * (waypoint.point - paths[0].position(waypoint.node));
    result.add({static_cast<float>(dot(miss, miss)), false});
  }
  return result;
}

void Residuals::add_own_rows(const Group& group, int member, const Trajectory& path, StepRows& rows) {
  const int vehicle = group.vehicles[member];
  const Agent& agent = group.problem.agents[vehicle];
  const auto add = [&](StepRows::Row row, int node, const NodeSlope& slope, float scale) {
    rows.add_row({scale * row.residual, row.equality});
    sensitivities_[member].begin(rows.add_part(member, node));
    sensitivities_[member].add(node, slope, scale);
  };
  const float scale = std::sqrt(group.scene.weight(vehicle, vehicle));
  const auto [x, y, heading] = goal_residuals(agent, path);
  add({x, true}, agent.steps, {.x = goal_scale}, scale);
  add({y, true}, agent.steps, {.y = goal_scale}, scale);
  add({heading, true}, agent.steps, {.heading = heading_scale}, scale);
  if (agent.exit_speed) {
    const auto [speed, yaw_rate] = exit_residuals(agent, path);
    add({speed, true}, agent.steps, {.speed = exit_speed_scale}, scale);
    add({yaw_rate, true}, agent.steps, {.yaw_rate = exit_yaw_scale}, scale);
  }
  add_jerk_rows(agent, path, scale, member, rows, sensitivities_[member]);
  const bool slipping = sideslip_residual(agent, path.peak_sideslip()) >= -sideslip_reach;
  for (int node = 1; slipping && node <= agent.steps; ++node) {
    const float excess = sideslip_residual(agent, path[Column::sideslip][node]);
    if (excess < -sideslip_reach) continue;
    add({excess, false}, node, {.sideslip = std::copysign(sideslip_scale, -path[Column::sideslip][node])}, scale);
  }
  for (const Waypoint& waypoint : group.waypoints.first(member == 0 ? group.waypoints.size() : 0)) {
    const Point miss = waypoint.point - path.position(waypoint.node);
    add({static_cast<float>(miss.x), true}, waypoint.node, {.x = 1}, waypoint.scale);
    add({static_cast<float>(miss.y), true}, waypoint.node, {.y = 1}, waypoint.scale);
  }
}

/// One row for neighbouring contacts: the length of their breaches as a vector, or else the nearest miss.
void Residuals::add_contact_row(const Encounter& encounter, std::span<const Contact> contacts, const Trajectory& path,
                                StepRows& rows) {
  float squares = 0.0F;
  const Contact* nearest = contacts.data();
  for (const Contact& contact : contacts) {
    if (contact.shortfall > 0) squares += contact.shortfall * contact.shortfall;
    if (contact.shortfall > nearest->shortfall) nearest = &contact;
  }
  const float residual = squares > 0 ? std::sqrt(squares) : nearest->shortfall;
  rows.add_row({encounter.scale * residual, false});
  sensitivities_[encounter.member].begin(rows.add_part(encounter.member, contacts.back().step + 1));
  if (encounter.other_member >= 0) {
    const int last_node = std::ranges::max(contacts, {}, &Contact::other_step).other_step + 1;
    sensitivities_[encounter.other_member].begin(rows.add_part(encounter.other_member, last_node));
  }
  for (const Contact& contact : contacts) {
    if (squares > 0 ? contact.shortfall <= 0 : &contact != nearest) continue;
    const float scale = encounter.scale * (squares > 0 ? contact.shortfall / residual : 1.0F);
    const GapSlopes slopes = encounter.kerb != nullptr ? gap_slopes(contact, path, *encounter.kerb)
                                                       : gap_slopes(contact, path, *encounter.other_path);
    for (int end = 0; end < 2; ++end) {
      sensitivities_[encounter.member].add(contact.step + end, slopes.first[end], scale);
      if (encounter.other_member < 0) continue;
      sensitivities_[encounter.other_member].add(contact.other_step + end, slopes.second[end], scale);
    }
  }
}

void Residuals::linearise(const Group& group, std::span<const Trajectory> paths, StepRows& rows) {
  const auto members = static_cast<int>(group.vehicles.size());
  if (sensitivities_.size() < group.vehicles.size()) sensitivities_.resize(members);
  rows.clear();
  auto parts = static_cast<int>(2 * (near_.contacts.size() + group.waypoints.size()));
  for (int member = 0; member < members; ++member) {
    rows.add_member(paths[member].steps());
    sensitivities_[member].linearise(group.problem.agents[group.vehicles[member]], paths[member]);
    parts += 5 + 2 * paths[member].steps();  // at most: the goal, and sideslip and jerk at each step
  }
  rows.reserve(parts);
  for (int member = 0; member < members; ++member) add_own_rows(group, member, paths[member], rows);

  const int span = std::max(1, group.problem.resolution.steps / rows_per_horizon);
  for (const Encounter& encounter : encounters_) {
    const Contact* contacts = near_.contacts.data();
    for (int first = encounter.first_contact, last = first; first < encounter.last_contact; first = last) {
      while (last < encounter.last_contact && contacts[last].step < contacts[first].step + span) ++last;
      add_contact_row(encounter, {contacts + first, contacts + last}, paths[encounter.member], rows);
    }
  }
  for (int member = 0; member < members; ++member) sensitivities_[member].finish();
}

}  // namespace lanefree::fast
