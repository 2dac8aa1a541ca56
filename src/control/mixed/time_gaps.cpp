#include "control/mixed/time_gaps.hpp"

#include <map>

#include "control/mixed/lane_vehicle.hpp"
#include "model/arrivals.hpp"

namespace lanefree::mixed {
namespace {

// As saturation flow is measured in SUMO.
constexpr int queue_length = 14;
constexpr int starting_up = 4;

/// s between vehicles at the stop line, after the first few.
double discharge_headway(const LaneRoute& route, const Driver& driver, Random random) {
  const double spacing = route.vehicle().length + driver.standstill_gap;
  std::vector<LaneVehicle> queue;
  for (int place = 0; place < queue_length; ++place) {
    queue.push_back(at_gate(place, false, route, driver, 0.0, random.fork()));
    queue.back().knot = {.distance = route.route.to_line - signals::stop_line_gap - place * spacing};
  }
  constexpr double longest = 600.0;  // s
  double first = 0.0;
  while (queue.back().knot.distance < route.route.to_line && queue.back().knot.time < longest) {
    if (queue[starting_up - 1].knot.distance < route.route.to_line) first += step;
    for (int place = queue_length - 1; place >= 0; --place) {
      queue[place].advance(0.0, {.follow = place > 0 ? queue[place - 1].braking().stop - spacing : never});
    }
  }
  return (queue.back().knot.time - first) / (queue_length - starting_up);
}

double time_gap_for(const LaneRoute& route, Driver driver, double headway) {
  constexpr int queues = 4;
  constexpr double least = 0.3;  // s
  constexpr double most = 5.0;   // s
  driver.spread = 0.0;           // which leaves the mean as it is
  return lanes::highest_that(least, most, [&](double time_gap) {
    driver.time_gap = time_gap;
    double sum = 0.0;
    for (int queue = 0; queue < queues; ++queue) sum += discharge_headway(route, driver, Random(queue));
    return sum / queues <= headway;
  });
}

}  // namespace

std::vector<double> calibrated_time_gaps(const Scenario& scenario, const RouteTable& table,
                                         const signals::FlowSetup& signal) {
  std::map<std::pair<int, double>, double> known;  // SUMO measures like links only once
  std::vector<double> gaps;
  for (const LaneRoute& route : table.routes()) {
    const double headway = signal.discharges.at(type_name(scenario, route.type))[route.link].headway;
    const auto [gap, is_new] = known.try_emplace({route.type, headway});
    if (is_new) gap->second = time_gap_for(route, signal.driver, headway);
    gaps.push_back(gap->second);
  }
  return gaps;
}

}  // namespace lanefree::mixed
