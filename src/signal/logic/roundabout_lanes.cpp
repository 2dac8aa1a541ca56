#include "signal/logic/roundabout_lanes.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

#include "model/arrivals.hpp"

namespace lanefree::signals {
namespace {

/// Of an approach's movements from the kerb's side, the outer lane serves those before `outer_end`, and the inner lane
/// those from `inner_begin`.
struct LaneSplit {
  int outer_end = 0;
  int inner_begin = 0;
};

LaneSplit best_split(const Road& road, const std::vector<int>& movements, const std::vector<double>& rates) {
  const int count = static_cast<int>(movements.size());
  const auto volume = [&](int begin, int end) {
    return std::accumulate(movements.begin() + begin, movements.begin() + end, 0.0,
                           [&](double sum, int movement) { return sum + rates[movement]; });
  };
  const auto busier_lane = [&](const LaneSplit& split) {
    return std::max({volume(0, split.inner_begin), volume(split.outer_end, count), volume(0, count) / 2});
  };
  std::vector<LaneSplit> splits;
  for (int place = 0; place < count; ++place) {
    if (road.legs()[road.movements()[movements[place]].to].lanes_out > 1) splits.push_back({place + 1, place});
    if (place + 1 < count || count == 1) splits.push_back({place + 1, place + 1});
  }
  // Of equals, one that shares a movement, and then the nearest to the middle.
  return std::ranges::min(splits, {}, [&](const LaneSplit& split) {
    return std::tuple{busier_lane(split), split.inner_begin - split.outer_end,
                      std::abs(split.inner_begin + split.outer_end - count)};
  });
}

}  // namespace

int circulating_lanes(const Road& road) {
  return std::min(std::ranges::max(road.legs(), {}, &Leg::lanes_in).lanes_in, most_roundabout_lanes);
}

int ring_lane(const Road& road, const RoadLink& link) {
  const int lanes = road.legs()[road.movements()[link.movement].from].lanes_in;
  return lanes > 1 && link.from_lane == lanes - 1 ? 1 : 0;
}

Scenario with_roundabout_lanes(Scenario scenario) {
  const Road road(scenario.intersection);
  const std::vector<double> rates = demand_rates(scenario, road);
  const int ring_lanes = circulating_lanes(road);
  std::vector<Connection> connections;
  for (int leg = 0; leg < std::ssize(road.legs()); ++leg) {
    std::vector<int> movements;
    for (int movement = 0; movement < std::ssize(rates); ++movement) {
      if (road.movements()[movement].from == leg) movements.push_back(movement);
    }
    const int count = static_cast<int>(movements.size());
    const int in = road.legs()[leg].lanes_in;
    const LaneSplit split = in > 1 ? best_split(road, movements, rates) : LaneSplit{count, count};
    for (int place = 0; place < count; ++place) {
      const Way way = road.way_of(movements[place]);
      const int out = road.legs()[road.movements()[movements[place]].to].lanes_out;
      if (place < split.outer_end) connections.push_back({way, std::max(in - 2, 0), std::max(out - ring_lanes, 0)});
      if (place >= split.inner_begin) connections.push_back({way, in - 1, out - 1});
    }
  }
  scenario.intersection.connections = std::move(connections);
  return scenario;
}

double outer_lane_share(const Road& road, const std::vector<double>& rates, int movement) {
  std::array<double, most_roundabout_lanes> others{};  // by lane of the ring
  bool is_farthest = true;
  for (const RoadLink& link : road.links()) {
    if (link.movement == movement || road.movements()[link.movement].from != road.movements()[movement].from) continue;
    others.at(ring_lane(road, link)) += rates[link.movement];
    is_farthest &= ring_lane(road, link) == 0;
  }
  // The manual's outer lane has 53%, or 47% where the inner is for the farthest exit alone.
  const double outer = (is_farthest ? 0.47 : 0.53) * (others[0] + others[1] + rates[movement]);
  return rates[movement] > 0 ? std::clamp((outer - others[0]) / rates[movement], 0.0, 1.0) : 1.0;
}

}  // namespace lanefree::signals
