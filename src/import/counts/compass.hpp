#pragma once

#include <array>
#include <numbers>
#include <string_view>

namespace lanefree::import::counts {

/// A point of the compass, in eighths of a turn anticlockwise from east.
using Compass = int;

inline constexpr double eighth_turn = std::numbers::pi / 4;
inline constexpr std::array<std::string_view, 8> compass_letters{"E", "NE", "N", "NW", "W", "SW", "S", "SE"};
inline constexpr std::array<std::string_view, 8> compass_names{"east", "northeast", "north", "northwest",
                                                               "west", "southwest", "south", "southeast"};

inline Compass opposite(Compass point) { return (point + 4) % 8; }

/// A turn as the driver sees it, in eighths of a turn to the left.
enum class Swing { hard_right = -3, right, bear_right, through, bear_left, left, hard_left, back };

inline int eighths(Swing swing) { return static_cast<int>(swing); }

/// Where a turn from the leg on the side `from` leads at a regular junction.
inline Compass side_after(Compass from, Swing swing) { return (from + 4 + eighths(swing)) % 8; }

inline Swing swing_between(Compass from, Compass to) { return static_cast<Swing>((to - from + 15) % 8 - 3); }

}  // namespace lanefree::import::counts
