#pragma once

#include <string_view>

#include "lanefree/planner.hpp"

// What the options may be, once for the library, the program and Python.
namespace lanefree {

struct OptionRange {
  std::string_view name;
  double least = 0.0;
  double most = 0.0;

  /// Throws InputError for a value outside, or NaN.
  void check(double value) const;
};

inline constexpr OptionRange threads_range{"threads", 0, 4096};
inline constexpr OptionRange effort_range{"effort", 0.01, 1000};
inline constexpr OptionRange intervals_range{"intervals", 2, 500};
inline constexpr OptionRange time_limit_range{"time_limit", 0.001, 1e6};  ///< s

std::string_view solver_name(Solver solver);

/// Throws InputError unless some solver has the name.
Solver solver_named(std::string_view name);

}  // namespace lanefree
