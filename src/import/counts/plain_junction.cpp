#include "import/counts/plain_junction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "geometry/vector.hpp"
#include "import/counts/cells.hpp"
#include "import/counts/matching.hpp"
#include "lanefree/error.hpp"
#include "model/limits.hpp"

namespace lanefree::import::counts {
namespace {

constexpr int most_lanes = 8;               // each way
constexpr double street_kerb_radius = 8.0;  // m; lanes of a real width leave no room to turn round a square corner

bool is_driven(const Movement& movement) {
  return movement.from && movement.swing != Swing::back && (movement.used || movement.lanes > 0);
}

bool has_lanes(const Survey& survey, Compass side) {
  return std::ranges::any_of(survey.movements, [&](const Movement& one) { return one.from == side && one.lanes > 0; });
}

Compass side_of(const Leg& leg) { return static_cast<Compass>(std::lround(leg.direction / eighth_turn) + 8) % 8; }

/// Anticlockwise from the south, as the plain cross has them.
std::vector<Leg> legs_on(const std::set<Compass>& sides) {
  std::vector<Leg> legs;
  for (const Compass side : {6, 7, 0, 1, 2, 3, 4, 5}) {
    if (!sides.contains(side)) continue;
    legs.push_back({.name = std::string(compass_letters[side]), .direction = wrap_angle(side * eighth_turn)});
  }
  return legs;
}

/// The turns that have no leg to leave by.
std::vector<std::size_t> stranded_turns(const Survey& survey, const std::set<Compass>& sides) {
  const std::vector<Placement> placements = place_movements(survey, legs_on(sides), nullptr, nullptr);
  std::vector<std::size_t> stranded;
  for (std::size_t i = 0; i < placements.size(); ++i) {
    if (is_driven(survey.movements[i]) && survey.movements[i].swing && !placements[i].to) stranded.push_back(i);
  }
  return stranded;
}

Compass regular_exit(const Movement& movement) {
  return side_after(movement.from.value_or(0), movement.swing.value_or(Swing::through));
}

/// Those that traffic arrives from, and the fewest more that give each turn a way out of its own. If no junction within
/// the limit does that, only plain lefts, rights and throughs get theirs.
std::set<Compass> sides_in_use(const Survey& survey) {
  std::set<Compass> sides;
  for (const Movement& movement : survey.movements) {
    if (!is_driven(movement)) continue;
    sides.insert(movement.from.value_or(0));
    if (movement.to) sides.insert(*movement.to);
  }
  if (sides.size() >= limits::legs) return sides;
  std::set<Compass> exits;
  std::set<Compass> plain = sides;
  for (const std::size_t index : stranded_turns(survey, sides)) {
    const Movement& movement = survey.movements[index];
    exits.insert(regular_exit(movement));
    if (regular_exit(movement) % 2 == 0 && movement.from.value_or(0) % 2 == 0) plain.insert(regular_exit(movement));
  }
  std::optional<std::set<Compass>> best;
  for (unsigned choice = 0; choice < 1U << exits.size(); ++choice) {
    std::set<Compass> trial = sides;
    unsigned bits = choice;
    for (const Compass side : exits) {
      if (std::exchange(bits, bits / 2) % 2 == 1) trial.insert(side);
    }
    const bool fewer = trial.size() <= limits::legs && (!best || trial.size() < best->size());
    if (fewer && stranded_turns(survey, trial).empty()) best = trial;
  }
  return best.value_or(plain.size() <= limits::legs ? plain : sides);
}

/// Gives each turn that has no leg of its own the nearest, so that its vehicles stay in the demand.
void share_exits(Survey& survey, const std::set<Compass>& sides, Remarks& remarks) {
  const std::vector<Leg> legs = legs_on(sides);
  const std::vector<Placement> placements = place_movements(survey, legs, nullptr, nullptr);
  const std::vector<std::size_t> stranded = stranded_turns(survey, sides);
  if (stranded.empty()) return;
  for (std::size_t i = 0; i < placements.size(); ++i) {
    if (const auto to = placements[i].to; to && is_driven(survey.movements[i]))
      survey.movements[i].to = side_of(legs[*to]);
  }
  std::vector<std::string> shared;
  for (const std::size_t index : stranded) {
    Movement& movement = survey.movements[index];
    const Compass from = movement.from.value_or(0);
    const int turn = eighths(movement.swing.value_or(Swing::through));
    const auto violation = [&](Compass side) {  // of two as near, the one that is more of a turn
      const int own = eighths(swing_between(from, side));
      return std::tuple(side == from, std::abs(own - turn), -std::abs(own));
    };
    movement.to = std::ranges::min(sides, {}, violation);
    shared.push_back(fmt::format("{} to {}", movement.name(), compass_letters[movement.to.value_or(0)]));
  }
  remarks.warn("no plain junction has a leg for every turn, so these share the nearest with another turn: " +
               some_of(shared, 12));
}

/// The lanes that a movement leaves from, counted from the kerb.
struct LaneSpan {
  const Movement* movement = nullptr;
  int to = 0;
  int first = 0;
  int count = 0;
};

/// From right to left, each movement has its own lanes, and then takes in its neighbour's if it shares.
int lay_out_lanes(std::vector<LaneSpan>& spans) {
  std::ranges::stable_sort(spans, {}, [](const LaneSpan& span) { return span.movement->swing; });
  int lanes = 0;
  for (LaneSpan& span : spans) {
    span.first = lanes;
    span.count = span.movement->lanes.value_or(0);
    lanes += span.count;
  }
  for (LaneSpan& span : spans) {
    if (span.count > 0 && !span.movement->shares_lane) continue;
    const bool room_left = span.first + span.count < lanes;
    const bool leftwards = room_left && (span.first == 0 || span.movement->swing <= Swing::through);
    if (!leftwards && span.first == 0) continue;
    span.first -= leftwards ? 0 : 1;
    ++span.count;
  }
  return lanes;
}

void describe_leg(Leg& leg, const Survey& survey) {
  const auto side = survey.sides.find(side_of(leg));
  if (side == survey.sides.end()) return;
  leg.street = side->second.street;
  const double width = side->second.lane_width.value_or(0);
  if (width >= 2.4 && width <= 8) leg.lane_width = std::round(100 * width) / 100;
  const double speed = side->second.speed_limit.value_or(0);
  if (speed >= 2 && speed <= 50) leg.speed_limit = std::round(100 * speed) / 100;
}

/// By leg, the movements that leave it.
std::vector<std::vector<LaneSpan>> set_lanes(const Survey& survey, std::vector<Leg>& legs) {
  const std::vector<Placement> placements = place_movements(survey, legs, nullptr, nullptr);
  std::vector<std::vector<LaneSpan>> spans(legs.size());
  for (Leg& leg : legs) leg.lanes_in = leg.lanes_out = 0;
  for (std::size_t i = 0; i < placements.size(); ++i) {
    const Movement& movement = survey.movements[i];
    const Placement& place = placements[i];
    if (!place.from || !place.to || !(is_driven(movement) || movement.shares_lane)) continue;
    if (place.from != place.to) spans[*place.from].push_back({&movement, *place.to});
  }
  for (std::size_t from = 0; from < legs.size(); ++from) {
    if (!spans[from].empty()) legs[from].lanes_in = std::max(1, lay_out_lanes(spans[from]));
    for (const LaneSpan& span : spans[from]) {
      const int stated = span.movement->swing == Swing::through ? std::min(span.movement->exit_lanes, most_lanes) : 0;
      legs[span.to].lanes_out = std::max({legs[span.to].lanes_out, span.count, stated, 1});
    }
    if (legs[from].lanes_in > most_lanes) {
      throw InputError(fmt::format("the approach from the {} has {} lanes, over the limit of {}",
                                   compass_names[side_of(legs[from])], legs[from].lanes_in, most_lanes));
    }
  }
  return spans;
}

void connect_lanes(Intersection& junction, const Leg& from, const std::vector<LaneSpan>& spans) {
  for (const LaneSpan& span : spans) {
    const Leg& to = junction.legs[span.to];
    const int first_out = span.movement->swing > Swing::through ? to.lanes_out - span.count : 0;
    for (int lane = 0; lane < span.count; ++lane) {
      const Connection connection{{from.name, to.name}, span.first + lane, first_out + lane};
      if (std::ranges::count(junction.connections, connection) == 0) junction.connections.push_back(connection);
    }
  }
}

/// As on a real street, the left-turn lanes of opposite approaches face each other, so that through lanes run straight.
void line_up_through_lanes(Leg& leg, const std::vector<LaneSpan>& spans) {
  for (const LaneSpan& span : spans) {
    if (span.movement->swing != Swing::through || span.count == 0 || leg.lanes_out == 0) continue;
    const int left_lanes = leg.lanes_in - span.first - span.count;
    if (left_lanes > 0) leg.offset = -std::round(50 * left_lanes * leg.lane_width) / 100;
  }
}

/// A truck cannot get round a sharp corner that is acute, or that has no oncoming lane to swing into.
bool makes_tight_corners(const Leg& leg) { return side_of(leg) % 2 == 1 || leg.lanes_in == 0 || leg.lanes_out == 0; }

void note_plain_junction(const Intersection& junction, Remarks& remarks) {
  std::vector<std::string> legs;
  for (const Leg& leg : junction.legs) {
    legs.push_back(fmt::format("{} ({} in, {} out)", leg.name, leg.lanes_in, leg.lanes_out));
    if (leg.lanes_in == 0 || leg.lanes_out == 0) {
      remarks.note(fmt::format("leg {} is made one-way, since no traffic {} it", leg.name,
                               leg.lanes_in == 0 ? "arrives on" : "leaves by"));
    }
  }
  remarks.note(fmt::format("with no network, the junction is a plain one with the legs {}; {}", joined(legs),
                           junction.connections.empty()
                               ? "the counts give no lanes, so set those yourself"
                               : "the lanes in are the file's, and the lanes out as many as any one movement needs"));
}

}  // namespace

Intersection plain_junction(Survey& survey, Remarks& remarks) {
  const auto nameless = std::ranges::find_if(survey.movements, [](const Movement& movement) {
    return movement.used && !movement.unassigned && !(movement.from && movement.swing);
  });
  if (nameless != survey.movements.end()) {
    const std::string& leg = nameless->from ? nameless->to_name : nameless->from_name;
    throw InputError(
        fmt::format("nothing says where \"{}\" lies; give the network too, or the side that it is on, as in "
                    "--leg \"{}=N\" or, for the first approach, --leg '#1=N'",
                    nameless->name(), leg));
  }
  const std::set<Compass> sides = sides_in_use(survey);
  if (sides.size() > limits::legs) {
    throw InputError(fmt::format("the counts need {} legs, over the limit of {}; pass an approach over with --columns",
                                 sides.size(), limits::legs));
  }
  if (sides.size() < 3) {
    remarks.warn("the counts use fewer than three legs, so they are put on the plain cross");
    return {};
  }
  share_exits(survey, sides, remarks);
  Intersection junction;
  junction.legs = legs_on(sides);
  const auto spans = set_lanes(survey, junction.legs);
  for (std::size_t i = 0; i < junction.legs.size(); ++i) {
    Leg& leg = junction.legs[i];
    describe_leg(leg, survey);
    if (!has_lanes(survey, side_of(leg))) continue;
    connect_lanes(junction, leg, spans[i]);
    line_up_through_lanes(leg, spans[i]);
  }
  const double width = std::ranges::min(junction.legs, {}, &Leg::lane_width).lane_width;
  const bool tight = width < Leg().lane_width || std::ranges::any_of(junction.legs, makes_tight_corners);
  for (Leg& leg : junction.legs) {
    if (leg.lanes_in == 0) leg.lane_width = width;
    if (tight) leg.kerb_radius = street_kerb_radius;
  }
  note_plain_junction(junction, remarks);
  return junction.legs == legs_on({0, 2, 4, 6}) && junction.connections.empty() ? Intersection() : junction;
}

}  // namespace lanefree::import::counts
