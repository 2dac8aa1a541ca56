#pragma once

#include <numbers>

namespace lanefree {

inline constexpr double north = std::numbers::pi / 2;

}  // namespace lanefree
