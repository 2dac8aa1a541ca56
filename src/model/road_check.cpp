#include "model/road_check.hpp"

#include <fmt/format.h>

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

const Leg& exact_leg(const std::vector<Leg>& legs, const std::string& key, const std::string& name) {
  const Leg& leg = legs[leg_named(legs, key, name)];
  if (leg.name != name) throw KeyError(key, "", fmt::format("leg {} is written {}", leg.name, excerpt(name)));
  return leg;
}

std::string squeezed(std::string_view text) {
  std::string letters = lower_case(text);
  std::erase_if(letters, [](char letter) { return letter == ' ' || letter == '\t'; });
  return letters;
}

}  // namespace

std::string way_name(const Way& way) { return way.from + '-' + way.to; }

std::size_t leg_named(const std::vector<Leg>& legs, const std::string& key, std::string_view name) {
  std::vector<std::string> names;
  for (const Leg& leg : legs) {
    if (squeezed(leg.name) == squeezed(name)) return names.size();
    names.push_back(leg.name);
  }
  throw KeyError(key, "",
                 fmt::format("there is no leg {}; the legs are {}", in_quotes(excerpt(name)), fmt::join(names, ", ")));
}

Way way_named(const Road& road, const std::string& key, std::string_view text) {
  const std::vector<Leg>& legs = road.legs();
  if (const std::size_t dash = text.find('-'); dash != std::string_view::npos) {
    return {legs[leg_named(legs, key, text.substr(0, dash))].name,
            legs[leg_named(legs, key, text.substr(dash + 1))].name};
  }
  std::string names;
  for (int i = 0; i < std::ssize(road.movements()); ++i) {
    if (squeezed(road.movements()[i].name) == squeezed(text)) return road.way_of(i);
    names += (i == 0 ? "" : ", ") + road.movements()[i].name;
  }
  throw KeyError(key, "",
                 fmt::format("there is no movement {}; name two legs, as in {}, or use one of {}",
                             in_quotes(excerpt(text)), way_name(road.way_of(0)), names));
}

void check_road_parts(const Intersection& intersection) {
  const std::vector<Leg>& legs = intersection.legs;
  if (!legs.empty() && (legs.size() < 3 || legs.size() > limits::legs)) {
    throw KeyError("legs", "", fmt::format("a junction has 3 to {} legs, not {}", limits::legs, legs.size()));
  }
  std::set<std::string> names;
  for (const Leg& leg : legs) {
    check_leg(leg);
    if (!names.insert(lower_case(leg.name)).second)
      throw KeyError("legs." + leg.name, "", "each leg needs its own name, in any letter case");
  }
  if (!intersection.outline.empty()) check_outline(intersection.outline);
}

void check_way(const std::vector<Leg>& legs, const std::string& key, const Way& way) {
  const Leg& from = exact_leg(legs, key, way.from);
  const Leg& to = exact_leg(legs, key, way.to);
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
