#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lanefree::import::counts {

using Seconds = std::int64_t;
inline constexpr Seconds minute = 60;
inline constexpr Seconds quarter_hour = 900;
inline constexpr Seconds hour = 3600;
inline constexpr Seconds day = 86400;

struct Date {
  std::string text;  ///< as written, which is how it is shown

  /// Days since 1970, if the month comes first and if the day does; the same where the spelling leaves no doubt.
  std::array<std::optional<int>, 2> readings;
};

/// A time of day, or a span such as "7:00-7:15", with the date if the cell has one.
struct Moment {
  Seconds start = 0;
  std::optional<Seconds> length;
  std::optional<Date> date;
};

/// What a bare number means in a column of times.
enum class ClockStyle {
  digits,  ///< 715
  dotted,  ///< 7.15
  hours,   ///< 7
  serial,  ///< 0.302083, a spreadsheet's part of a day
};

ClockStyle clock_style_of(const std::vector<std::string>& cells);

std::optional<Date> date_in(std::string_view cell);
std::optional<Moment> moment_in(std::string_view cell, ClockStyle style = ClockStyle::digits);

/// From a start to an end, which may be past midnight or name the last minute, as 7:14 does.
Seconds length_between(Seconds start, Seconds end);

/// A spreadsheet's count of days as "2024-03-05", "07:15" or both.
std::string serial_text(double serial);

/// As in "07:15".
std::string clock_text(Seconds time);

}  // namespace lanefree::import::counts
