#include "import/counts/demand.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "import/counts/cells.hpp"
#include "import/counts/matching.hpp"
#include "lanefree/error.hpp"
#include "model/limits.hpp"
#include "model/road.hpp"

namespace lanefree::import::counts {
namespace {

constexpr double lane_capacity = 1900.0;  // veh/h of green: the Highway Capacity Manual's base saturation flow
constexpr int widest_movement = 3;        // lanes, where the real number is not known
constexpr double doubtful_skew = 35 * std::numbers::pi / 180;

struct Placed {
  std::string name;
  int movement = 0;  ///< in the road
  double volume = 0.0;
  std::optional<Compass> side;
  TypeVolumes types{};
};

class DemandBuilder {
 public:
  DemandBuilder(const Intersection& junction, Remarks& remarks) : road_(junction), remarks_(remarks) {}

  void place(const Survey& survey, const PeakHour& peak, const EdgeGraph* graph) {
    const std::vector<Placement> placements = place_movements(survey, road_.legs(), &road_, graph);
    for (std::size_t i = 0; i < placements.size(); ++i) {
      if (const auto volume = peak.volumes[i]) place_one(survey.movements[i], placements[i], *volume, peak.types[i]);
    }
    place_pedestrians(survey, peak, placements);
    // The order of the file's columns must not show in the result.
    std::ranges::stable_sort(placed_, {}, [&](const Placed& one) {
      const RoadMovement& way = road_.movements()[one.movement];
      return std::pair(way.from,
                       (way.from - way.to + std::ssize(road_.legs())) % std::ssize(road_.legs()));  // left first
    });
    if (placed_total_ <= 0) {
      throw InputError(fmt::format("none of the traffic fits the junction, whose legs are {}: {}", leg_names(),
                                   lacking_.empty() ? "it is all U-turns" : some_of(lacking_)));
    }
    if (placed_total_ > limits::volume) {
      throw InputError(fmt::format("the volumes add up to {:.0f} veh/h, over the limit of {}; are they an hour's?",
                                   placed_total_, limits::volume));
    }
  }

  void describe(bool lanes_known) {
    for (int leg = 0; leg < std::ssize(road_.legs()); ++leg) describe_approach(leg, lanes_known);
    std::vector<std::string> crossings;
    for (const auto& [leg, people] : pedestrians_) crossings.push_back(fmt::format("{} {}", leg, volume_text(people)));
    if (!crossings.empty()) {
      remarks_.note("pedestrians an hour by leg, who cross in a flow study: " + joined(crossings));
    }
    if (unassigned_ > 0) {
      remarks_.warn(
          fmt::format("{} veh/h, {:.0f}% of that hour's count, are \"unassigned\" to any approach and are left "
                      "out; the true volumes may be higher",
                      volume_text(unassigned_), 100 * unassigned_ / (unassigned_ + counted_total_)));
    }
    if (!u_turns_.empty()) remarks_.warn("U-turns are not modelled, and are left out: " + some_of(u_turns_, 8));
    if (!idle_u_turns_.empty()) {
      remarks_.warn("U-turns are not modelled; those counted are all outside the peak hour: " +
                    some_of(idle_u_turns_, 8));
    }
    for (const std::string& text : lacking_) remarks_.warn("left out: " + text);
    std::vector<std::string> uncounted;
    for (int index = 0; index < std::ssize(road_.movements()); ++index) {
      if (std::ranges::count(placed_, index, &Placed::movement) > 0) continue;
      const Way way = road_.way_of(index);
      uncounted.push_back(way.from + " to " + way.to);
    }
    if (!uncounted.empty())
      remarks_.note("allowed but not counted, and so given no traffic: " + some_of(uncounted, 12));
  }

  ImportedCounts result() const {
    ImportedCounts counts;
    std::map<int, double> by_movement;
    for (const Placed& one : placed_) {
      by_movement[one.movement] += one.volume;
      const auto known = std::ranges::find(counts.volumes, one.name, &std::pair<std::string, double>::first);
      (known == counts.volumes.end() ? counts.volumes.emplace_back(one.name, 0.0) : *known).second += one.volume;
    }
    counts.counted = counted_total_ + unassigned_;
    counts.left_out = {left_out_.begin(), left_out_.end()};
    std::erase_if(counts.left_out, [](const auto& reason) { return reason.second == 0; });
    for (const auto& [index, volume] : by_movement) counts.demand.movements.push_back({road_.way_of(index), volume});
    add_types(counts.demand);
    counts.demand.pedestrians_by_leg = pedestrians_;
    return counts;
  }

 private:
  void add_types(Demand& demand) const {
    for (std::size_t type = 1; type < motor_types.size(); ++type) {  // cars make up the rest
      std::map<int, double> by_movement;
      double total = 0.0;
      for (const Placed& one : placed_) {
        if (one.types[type] > 0) by_movement[one.movement] += one.types[type];
        total += one.types[type];
      }
      // Rounded down, so that the shares cannot add up to more than 1.
      const double share = std::floor(1e6 * total / placed_total_ + 1e-4) / 1e6;
      if (share <= 0) continue;
      const std::string name(motor_types[type]);
      demand.mix[name] = std::min(share, 1.0);
      for (const auto& [index, volume] : by_movement) {
        demand.movements_by_type[name].push_back({road_.way_of(index), std::round(1000 * volume) / 1000});
      }
    }
  }

  void place_pedestrians(const Survey& survey, const PeakHour& peak, const std::vector<Placement>& placements) {
    std::map<Compass, int> legs;
    for (int leg = 0; leg < std::ssize(road_.legs()); ++leg) {
      for (const auto& [side, people] : peak.pedestrians) {
        if (angle_off(road_.legs()[leg], side) < doubtful_skew) legs[side] = leg;
      }
    }
    const auto keep = [&](int leg, double people) {
      double& known = pedestrians_[road_.legs()[leg].name];
      known = std::min<double>(std::max(known, people), limits::volume);
    };
    for (std::size_t i = 0; i < placements.size(); ++i) {
      const Movement& movement = survey.movements[i];
      const Placement& place = placements[i];
      if (movement.from && place.from) legs[*movement.from] = *place.from;
      if (movement.pedestrians > 0 && place.to) keep(*place.to, movement.pedestrians);
    }
    for (const auto& [side, people] : peak.pedestrians) {
      if (legs.contains(side)) {
        keep(legs[side], people);
      } else {
        remarks_.note(
            fmt::format("left out: {} pedestrians to the {}, where there is no leg", people, compass_names[side]));
      }
    }
  }

  std::string leg_text(int index) const {
    const Leg& leg = road_.legs()[index];
    return leg.street.empty() ? leg.name : fmt::format("{} ({})", leg.name, leg.street);
  }

  std::string leg_names() const {
    std::vector<std::string> names(road_.legs().size());
    for (int leg = 0; leg < std::ssize(names); ++leg) names[leg] = leg_text(leg);
    return joined(names);
  }

  std::string why_lacking(const Movement& movement, const Placement& place) const {
    if (!place.from && movement.from)
      return fmt::format("the junction has no leg to the {}", compass_names[*movement.from]);
    if (!place.from)
      return fmt::format("\"{0}\" is not the name of one leg (give its side, as in --leg \"{0}=N\")",
                         movement.from_name);
    const std::string& from = road_.legs()[*place.from].name;
    if (!place.to) return fmt::format("the junction has no such way out from leg {}", from);
    return fmt::format("the junction does not allow going from leg {} to leg {}", from, road_.legs()[*place.to].name);
  }

  void place_one(const Movement& movement, const Placement& place, double volume, const TypeVolumes& types) {
    (movement.unassigned ? unassigned_ : counted_total_) += volume;
    if (movement.unassigned) {
      left_out_["on no approach"] += volume;
      return;
    }
    const auto index = road_.find_movement(place.from.value_or(-1), place.to.value_or(-1));
    const std::string shown = fmt::format("{}, {} veh/h", movement.name(), volume_text(volume));
    if (index) {
      const bool named = movement.from && movement.swing;
      placed_.push_back(
          {named ? movement.name() : road_.movements()[*index].name, *index, volume, movement.from, types});
      placed_total_ += volume;
    } else if (movement.swing == Swing::back || (place.from && place.from == place.to)) {
      left_out_["U-turns"] += volume;
      if (volume > 0) u_turns_.push_back(fmt::format("{} ({} veh/h)", movement.name(), volume_text(volume)));
      if (volume == 0 && movement.used) idle_u_turns_.push_back(movement.name());
    } else if (movement.used || volume > 0) {
      left_out_["movements that the junction lacks"] += volume;
      lacking_.push_back(fmt::format("{}, as {}", shown, why_lacking(movement, place)));
    }
  }

  void describe_approach(int leg, bool lanes_known) {
    std::vector<std::string> turns;
    std::optional<Compass> side;
    double total = 0.0;
    bool plausible = true;
    for (const Placed& one : placed_) {
      const RoadMovement& movement = road_.movements()[one.movement];
      if (movement.from != leg) continue;
      turns.push_back(fmt::format("{} {} to {}", one.name, volume_text(one.volume), road_.legs()[movement.to].name));
      side = one.side;
      total += one.volume;
      plausible = check_movement(one, lanes_known) && plausible;
    }
    if (turns.empty()) return;
    const std::string who =
        side ? fmt::format("{}bound arrives from the {}, on", compass_names[opposite(*side)], compass_names[*side])
             : "from";
    remarks_.note(fmt::format("{} leg {}: {} (veh/h)", who, leg_text(leg), joined(turns)));
    const Leg& shape = road_.legs()[leg];
    if (side && angle_off(shape, *side) > doubtful_skew) {
      remarks_.warn(fmt::format("leg {} lies {:.0f}° off {}; check that it is where the {} counts arrive", shape.name,
                                angle_off(shape, *side) * 180 / std::numbers::pi, compass_names[*side],
                                bound_letters(*side)));
    }
    if (plausible && total > shape.lanes_in * lane_capacity) {
      remarks_.warn(fmt::format("{} veh/h on leg {} is implausible for {}{}", volume_text(total), shape.name,
                                lanes_text(shape.lanes_in), lanes_known ? "" : "; give the scenario the real lanes"));
    }
  }

  static std::string lanes_text(int lanes) {
    return fmt::format("{} lane{}, which can pass about {} veh/h with no red at all", lanes, lanes == 1 ? "" : "s",
                       lanes * lane_capacity);
  }

  bool check_movement(const Placed& one, bool lanes_known) {
    std::set<int> own;
    for (const RoadLink& link : road_.links()) {
      if (link.movement == one.movement) own.insert(link.from_lane);
    }
    const int lanes = lanes_known ? static_cast<int>(own.size()) : widest_movement;
    if (one.volume <= lanes * lane_capacity) return true;
    remarks_.warn(fmt::format("{}, {} veh/h, is implausible for {} {}; it is kept as it is", one.name,
                              volume_text(one.volume), lanes_known ? "its" : "even", lanes_text(lanes)));
    return false;
  }

  Road road_;
  Remarks& remarks_;
  std::vector<Placed> placed_;
  std::vector<std::string> lacking_;
  std::vector<std::string> u_turns_;
  std::vector<std::string> idle_u_turns_;
  std::map<std::string, double> left_out_;
  std::map<std::string, double> pedestrians_;  ///< by leg
  double placed_total_ = 0.0;
  double counted_total_ = 0.0;
  double unassigned_ = 0.0;
};

}  // namespace

ImportedCounts counts_on_junction(const Survey& survey, const PeakHour& peak, const Intersection& junction,
                                  const EdgeGraph* graph, bool lanes_known, Remarks& remarks) {
  DemandBuilder builder(junction, remarks);
  builder.place(survey, peak, graph);
  builder.describe(lanes_known);
  ImportedCounts counts = builder.result();
  counts.demand.peak_hour_factor = peak.factor;
  return counts;
}

}  // namespace lanefree::import::counts
