#pragma once

#include <cstddef>

/// How large a plan's file may be. The reader refuses more, and so the writer does too.
namespace lanefree::plan_file {

inline constexpr std::size_t most_values = 20'000'000;  ///< numbers, texts, lists and objects
inline constexpr std::size_t most_tracks = 100'000;
inline constexpr std::size_t most_kerbs = 10'000;

}  // namespace lanefree::plan_file
