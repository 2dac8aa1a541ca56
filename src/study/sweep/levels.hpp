#pragma once

#include <string>
#include <vector>

#include "lanefree/sweep.hpp"

// Only mixed traffic reads the automated share. Along that axis every other control is a level: it is studied at one
// point, and the merge repeats its figures at the rest.
namespace lanefree {

inline constexpr std::string_view automated_share_key = "demand.automated_share";
inline constexpr std::string_view pedestrians_key = "demand.pedestrians";

bool reads_automated_share(const std::string& control);

/// Whether an axis varies the automated share and nothing else.
bool has_share_axis(const std::vector<Axis>& axes);

/// The point at which the levels of this one are studied: the same but for having the first valid share.
int levels_point(const std::vector<Axis>& axes, int index);

/// The point whose runs give a control's figures at `index`.
int studied_at(const std::vector<Axis>& axes, int index, const std::string& control);

/// Those of a sweep's controls that a point studies itself.
std::vector<std::string> own_controls(const std::vector<Axis>& axes, int index, std::vector<std::string> controls);

/// Gives a point the levels that `source` has, so that its flows are in the order of the source's.
void repeat_levels(const SweepPoint& source, SweepPoint& point);

}  // namespace lanefree
