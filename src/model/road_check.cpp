#include "model/road_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "base/wording.hpp"
#include "geometry/outline.hpp"
#include "geometry/polygon.hpp"
#include "model/key_error.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

void check_leg(const Leg& leg) {
  const std::string key = "legs." + leg.name;
  const auto plain = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_' || letter > 127; };
  if (leg.name.empty() || leg.name.size() > limits::leg_name_bytes || !std::ranges::all_of(leg.name, plain)) {
    throw KeyError(key, "",
                   fmt::format("a leg's name must be 1 to {} letters, digits or underscores", limits::leg_name_bytes));
  }
  if (leg.lanes_in + leg.lanes_out < 1) {
    throw KeyError(key + ".lanes_in", "0", "a leg needs a lane, in or out", {key + ".lanes_out"});
  }
  if (leg.median > 0 && (leg.lanes_in == 0 || leg.lanes_out == 0)) {
    throw KeyError(key + ".median", fmt::format("{}", leg.median), "a one-way leg has no median",
                   {key + ".lanes_in", key + ".lanes_out"});
  }
}

void check_outline(const std::vector<Point>& outline) {
  const auto fail = [](const std::string& reason) { throw KeyError("intersection.outline", "", reason); };
  if (outline.size() < 3 || outline.size() > limits::outline_corners) {
    fail(fmt::format("must have 3 to {} corners, not {}", limits::outline_corners, outline.size()));
  }
  if (!std::ranges::all_of(outline, [](Point corner) { return norm(corner) <= limits::setback; })) {
    fail(fmt::format("its corners must lie within {} m of the centre", limits::setback));
  }
  if (const auto point = self_crossing(simplified(outline, 0))) {
    fail(fmt::format("it meets itself at [{:.1f}, {:.1f}]; list the corners in order, each once", point->x, point->y));
  }
  if (std::abs(signed_area(outline)) < 0.01) fail("it has no area");
}

const Leg& named_leg(const std::vector<Leg>& legs, const std::string& key, const std::string& name) {
  std::vector<std::string> names;
  for (const Leg& leg : legs) {
    if (leg.name == name) return leg;
    names.push_back(leg.name);
  }
  throw KeyError(key, "", fmt::format("there is no leg {}; {}", excerpt(name), suggestion(name, names)));
}

}  // namespace

std::string way_name(const Way& way) { return way.from + '-' + way.to; }

void check_road_parts(const Intersection& intersection) {
  const std::vector<Leg>& legs = intersection.legs;
  if (!legs.empty() && (legs.size() < 3 || legs.size() > limits::legs)) {
    throw KeyError("legs", "", fmt::format("a junction has 3 to {} legs, not {}", limits::legs, legs.size()));
  }
  std::set<std::string> names;
  for (const Leg& leg : legs) {
    check_leg(leg);
    if (!names.insert(leg.name).second) throw KeyError("legs." + leg.name, "", "each leg needs its own name");
  }
  if (!intersection.outline.empty()) check_outline(intersection.outline);
}

void check_way(const std::vector<Leg>& legs, const std::string& key, const Way& way) {
  const Leg& from = named_leg(legs, key, way.from);
  const Leg& to = named_leg(legs, key, way.to);
  const auto fail = [&](const std::string& reason, const std::string& related) {
    throw KeyError(key, "", fmt::format("{} is not a movement: {}", way_name(way), reason), {related});
  };
  if (way.from == way.to) fail("U-turns are not modelled", key);
  if (from.lanes_in == 0) fail(fmt::format("leg {} has no lanes in", from.name), "legs." + from.name + ".lanes_in");
  if (to.lanes_out == 0) fail(fmt::format("leg {} has no lanes out", to.name), "legs." + to.name + ".lanes_out");
}

int required_movement(const Road& road, const std::string& key, const Way& way) {
  if (const auto movement = road.find_movement(way)) return *movement;
  check_way(road.legs(), key, way);
  throw KeyError(key, "", fmt::format("{} is banned, or is not among its leg's connections", way_name(way)),
                 {"intersection.banned", "connections"});
}

}  // namespace lanefree
