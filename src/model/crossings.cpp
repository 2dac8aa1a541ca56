#include "model/crossings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/random.hpp"
#include "geometry/vector.hpp"
#include "model/key_error.hpp"
#include "model/road_shape.hpp"

namespace lanefree {
namespace {

double people_an_hour(const Demand& demand, const Leg& leg) {
  const auto listed = demand.pedestrians_by_leg.find(leg.name);
  return listed != demand.pedestrians_by_leg.end() ? listed->second : demand.pedestrians;
}

/// Free speeds are normal, with Weidmann's (1993) spread, and cut off at two and a half times that.
double walking_speed(const CrossingSettings& settings, Random& random) {
  constexpr double spread = 0.26 / 1.34;
  const bool is_slow = random.uniform() < settings.slow_share;
  const double slow = random.uniform(0.5, 0.8);
  const double radius = std::sqrt(-2 * std::log1p(-random.uniform()));
  const double draw = std::clamp(radius * std::cos(2 * std::numbers::pi * random.uniform()), -2.5, 2.5);
  return is_slow ? slow : settings.walking_speed * (1 + spread * draw);
}

}  // namespace

Polygon Crosswalk::area() const {
  const Point wide = (far - near) * outward;
  return {start, start + wide, start + wide + length * across, start + length * across};
}

bool has_pedestrians(const Demand& demand) {
  return demand.pedestrians > 0 ||
         std::ranges::any_of(demand.pedestrians_by_leg, [](const auto& entry) { return entry.second > 0; });
}

std::vector<Crosswalk> crosswalks(const Scenario& scenario, const Road& road) {
  constexpr double least_approach = 5.0;  // m before the stop line, which holds one car
  std::vector<Crosswalk> all;
  for (int index = 0; index < std::ssize(road.legs()); ++index) {
    const Leg& leg = road.legs()[index];
    const double volume = people_an_hour(scenario.demand, leg);
    if (!(volume > 0)) continue;
    const double right = right_width(leg, road.left_hand());
    const Point out = outward(leg);
    all.push_back({.leg = index,
                   .volume = volume,
                   .near = crosswalk_setback,
                   .far = crosswalk_setback + scenario.crossings.width,
                   .length = right + left_width(leg, road.left_hand()),
                   .start = leg_point(leg, leg.setback + crosswalk_setback, -right),
                   .across = left_of(out),
                   .outward = out});
    if (const double least = all.back().stop_line() + least_approach; leg.length < least) {
      throw KeyError(
          "demand.pedestrians", "",
          fmt::format("leg {} is {:g} m long, and one with a crossing needs {:g} m", leg.name, leg.length, least));
    }
  }
  return all;
}

std::vector<Pedestrian> make_pedestrians(const Scenario& scenario, const Road& road, double duration,
                                         std::uint64_t seed) {
  std::vector<Pedestrian> people;
  for (const Crosswalk& crosswalk : crosswalks(scenario, road)) {
    Random named(seed);
    for (const unsigned char letter : "people " + road.legs()[crosswalk.leg].name)
      named = Random(named.next() + letter);
    Random random = named.fork();
    for (double time = 0.0;;) {
      time -= 3600 / crosswalk.volume * std::log1p(-random.uniform());
      if (!(time < duration)) break;
      people.push_back({time, crosswalk.leg, random.uniform() < 0.5, walking_speed(scenario.crossings, random),
                        random.uniform(0.5, longest_start_up), random.uniform()});
    }
  }
  std::ranges::stable_sort(people, {}, &Pedestrian::time);
  return people;
}

std::string pedestrian_id(const Road& road, const Pedestrian& person, std::size_t index) {
  return fmt::format("person-{}-{}", road.legs()[person.leg].name, index);
}

Walk walk_of(const Crosswalk& crosswalk, const Pedestrian& person, double start) {
  const double half = pedestrian_size / 2;
  const double out = std::lerp(half, crosswalk.far - crosswalk.near - half, person.place);
  const Point right = crosswalk.start + out * crosswalk.outward - half * crosswalk.across;
  const double way = crosswalk.length + pedestrian_size;
  const Point left = right + way * crosswalk.across;
  return {"", start, start + way / person.speed, person.from_right ? right : left, person.from_right ? left : right};
}

Pose pose_on(const Walk& walk, double time) {
  const Point way = walk.to - walk.from;
  const Point at = walk.from + std::clamp((time - walk.start) / (walk.end - walk.start), 0.0, 1.0) * way;
  return {at.x, at.y, std::atan2(way.y, way.x)};
}

}  // namespace lanefree
