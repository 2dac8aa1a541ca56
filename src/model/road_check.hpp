#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/road.hpp"

namespace lanefree {

/// As a scenario file writes it: "S-W".
std::string way_name(const Way& way);

/// The index of a leg that a user names, in any letter case. Throws InputError, naming `key`.
std::size_t leg_named(const std::vector<Leg>& legs, const std::string& key, std::string_view name);

/// The way that a user names, as "S-W" or as "NBL", in any letter case. Throws InputError, naming `key`.
Way way_named(const Road& road, const std::string& key, std::string_view text);

/// Throws InputError unless the legs, the outline and the lanes that are connected make sense, each by itself.
void check_road_parts(const Intersection& intersection);

/// Throws InputError, naming `key`, unless traffic can come in by the way's first leg and leave by its second.
void check_way(const std::vector<Leg>& legs, const std::string& key, const Way& way);

/// The way's index in Road::movements. Throws InputError, naming `key` and the reason, if it has none.
int required_movement(const Road& road, const std::string& key, const Way& way);

}  // namespace lanefree
