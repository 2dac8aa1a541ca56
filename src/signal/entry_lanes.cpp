#include "signal/entry_lanes.hpp"

#include <utility>

#include "base/invariant.hpp"
#include "signal/logic/roundabout_lanes.hpp"

namespace lanefree::signals {

void assign_entry_lanes(sumo::Stream& stream, const Road& road, const std::vector<double>& rates, Random random) {
  struct Lanes {
    int outer = 0;  ///< in the new choices; the inner lane is the next
    double outer_share = 1.0;
  };
  std::vector<Lanes> by_choice;
  for (const std::vector<sumo::LaneChoice>& options : std::exchange(stream.choices, {})) {
    const RoadLink& link = road.links()[options.front().trip.link];
    LANEFREE_INVARIANT(options.size() == 1 || ring_lane(road, link) == 0);
    by_choice.push_back({static_cast<int>(stream.choices.size()),
                         options.size() > 1 ? outer_lane_share(road, rates, link.movement) : 1.0});
    for (const sumo::LaneChoice& option : options) stream.choices.push_back({option});
  }
  for (sumo::Due& due : stream.arrivals) {
    const Lanes& lanes = by_choice[due.choice];
    due.choice = lanes.outer + (random.uniform() < lanes.outer_share ? 0 : 1);
  }
}

}  // namespace lanefree::signals
