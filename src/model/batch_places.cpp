#include "model/batch_places.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

#include "geometry/polygon.hpp"
#include "model/mix.hpp"
#include "model/road_shape.hpp"

namespace lanefree {

BatchPlaces::BatchPlaces(const Scenario& scenario, const Batch& batch)
    : scenario_(scenario),
      batch_(batch),
      road_(scenario.intersection),
      kerbs_(kerbs(scenario)),
      type_shares_(type_shares(batch.mix)),
      route_random_(batch.seed),
      type_random_(route_random_.fork()) {}

int BatchPlaces::leg_in_turn(int place) const {
  const int count = static_cast<int>(road_.legs().size());
  return (road_.left_hand() ? count - place % count : place) % count;
}

double BatchPlaces::row_gap() const {
  const double early = scenario_.safety.time_gap;
  if (early == 0) return batch_.gap;
  double acceleration = 0.0;
  for (const auto& [name, share] : type_shares_) acceleration = std::max(acceleration, type(name).max_acceleration);
  constexpr double spare = 0.25;  // m
  return batch_.gap + early * (batch_.speed + acceleration * early) + spare;
}

double BatchPlaces::farthest_start(int leg) const {
  return std::min(batch_.farthest_start, road_.legs()[leg].setback + road_.legs()[leg].length);
}

Point BatchPlaces::inward_shift(const Pose& pose, int leg) const {
  return (road_.left_hand() ? -0.25 : 0.25) * road_.legs()[leg].lane_width * left_of(exact_direction(pose.heading));
}

Pose BatchPlaces::in_file(Pose pose, int leg, bool outer) const {
  const Point centre = outer ? position(pose) - inward_shift(pose, leg) : position(pose);
  const auto tidy = [](double metres) { return std::round(metres * 1e6) / 1e6; };
  return {tidy(centre.x), tidy(centre.y), pose.heading};
}

Pose BatchPlaces::start(int leg, int lane, double distance, bool outer) const {
  return in_file(road_.incoming(leg, lane, distance - road_.legs()[leg].setback), leg, outer);
}

Pose BatchPlaces::goal(int leg, int lane, double distance, bool outer) const {
  return in_file(road_.outgoing(leg, lane, distance - road_.legs()[leg].setback), leg, outer);
}

bool BatchPlaces::fits_abreast(const std::string& name, int leg) const {
  const double margin = std::max(scenario_.safety.vehicle_margin / 2, scenario_.safety.road_margin);
  constexpr double steering_room = 0.05;  // m; a body right on its margin cannot turn, as its tail swings out
  return type(name).width / 2 + margin + steering_room <= road_.legs()[leg].lane_width / 4 + layout_rounding;
}

std::string BatchPlaces::draw_type(std::optional<double> depth) {
  const auto narrowest = std::ranges::min_element(road_.legs(), {}, &Leg::lane_width) - road_.legs().begin();
  std::string chosen;
  double greatest = 0.0;
  for (const auto& [name, share] : type_shares_) {
    if (depth && (type(name).length > *depth || !fits_abreast(name, static_cast<int>(narrowest)))) continue;
    const double lag = share * (types_drawn_ + 1) - type_counts_[name] + type_random_.uniform(0, 0.9);
    if (chosen.empty() || lag > greatest) std::tie(chosen, greatest) = std::tie(name, lag);
  }
  if (!chosen.empty()) {
    ++type_counts_[chosen];
    ++types_drawn_;
  }
  return chosen;
}

std::string BatchPlaces::next_id(int leg) {
  const std::string& name = road_.legs()[leg].name;
  const bool numbered = std::isdigit(static_cast<unsigned char>(name.back())) != 0;
  return name + (numbered ? "-" : "") + std::to_string(++leg_counts_[leg]);
}

bool BatchPlaces::on_road(const Vehicle& vehicle) const {
  const VehicleType& size = type(vehicle.type);
  const auto at_start = rectangle(vehicle.start, size.length, size.width);
  const auto at_goal = rectangle(vehicle.goal, size.length, size.width);
  return std::ranges::all_of(kerbs_, [&](const Polygon& kerb) {
    return std::min(signed_distance(at_start, kerb), signed_distance(at_goal, kerb)) >=
           scenario_.safety.road_margin - 1e-5;
  });
}

bool BatchPlaces::apart(const Vehicle& a, const Vehicle& b) const {
  const VehicleType& one = type(a.type);
  const VehicleType& other = type(b.type);
  const double margin = scenario_.safety.vehicle_margin;
  const auto clear = [&](const Pose& here, const Pose& there) {
    return norm(position(here) - position(there)) > one.length + one.width + other.length + other.width + margin ||
           signed_distance(rectangle(here, one.length, one.width), rectangle(there, other.length, other.width)) >=
               margin - 1e-5;
  };
  return clear(a.start, b.start) && clear(a.goal, b.goal);
}

Vehicle BatchPlaces::moved_in(const Vehicle& vehicle, int from, int to) const {
  const auto shifted = [&](const Pose& pose, int leg) {
    const Point centre = position(pose) + inward_shift(pose, leg);
    return Pose{centre.x, centre.y, pose.heading};
  };
  Vehicle moved = vehicle;
  moved.start = shifted(vehicle.start, from);
  moved.goal = shifted(vehicle.goal, to);
  return fits_abreast(vehicle.type, from) && fits_abreast(vehicle.type, to) && on_road(moved) ? moved : vehicle;
}

}  // namespace lanefree
