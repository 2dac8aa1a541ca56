#include "cli/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>

#include "lanefree/error.hpp"

namespace lanefree::cli {
namespace {

/// Far past any list that a command accepts, yet quick to expand, so that the command can name the true size.
constexpr double longest_list = 1e5;

template <class Number>
std::optional<Number> read_exactly(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

double list_number(const std::string& text) {
  const auto number = read_exactly<double>(text);
  if (!number || std::isnan(*number)) {
    throw InputError(fmt::format("\"{}\" is not a number; give a list such as 2,3.5,4 or a range FROM:TO:STEP", text));
  }
  return *number;
}

void append_range(const std::vector<std::string>& parts, std::vector<double>& numbers) {
  const double from = list_number(parts[0]);
  const double to = list_number(parts[1]);
  const double step = parts.size() > 2 ? list_number(parts[2]) : 1.0;
  if (parts.size() > 3 || !std::isfinite(from + to + step) || step <= 0.0 || to < from) {
    throw InputError("a range is FROM:TO or FROM:TO:STEP, all finite, with FROM no more than TO and STEP above 0");
  }
  const double count = std::floor((to - from) / step + 1e-9) + 1.0;
  if (count + numbers.size() > longest_list) {
    throw InputError(fmt::format("that is {:.15g} values, far too many to run", count + numbers.size()));
  }
  // Twelve digits make 0.1:0.3:0.1 end at 0.3, not at 0.30000000000000004.
  for (int k = 0; k < count; ++k) numbers.push_back(list_number(fmt::format("{:.12g}", from + k * step)));
}

}  // namespace

std::vector<std::string> split_list(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (std::size_t from = 0; from <= text.size();) {
    const std::size_t to = std::min(text.find(separator, from), text.size());
    std::string_view piece = text.substr(from, to - from);
    while (piece.starts_with(' ')) piece.remove_prefix(1);
    while (piece.ends_with(' ')) piece.remove_suffix(1);
    pieces.emplace_back(piece);
    from = to + 1;
  }
  return pieces;
}

double parse_number(std::string_view text, double least, double most) {
  const auto number = read_exactly<double>(text);
  if (number && *number >= least && *number <= most) return *number;
  throw InputError(fmt::format("give a number from {:g} to {:g}", least, most));
}

double parse_number(std::string_view text, const OptionRange& range) {
  return parse_number(text, range.least, range.most);
}

int parse_whole(std::string_view text, int least, int most) {
  const auto number = read_exactly<int>(text);
  if (number && *number >= least && *number <= most) return *number;
  throw InputError(fmt::format("give a whole number from {} to {}", least, most));
}

int parse_whole(std::string_view text, const OptionRange& range) {
  return parse_whole(text, static_cast<int>(range.least), static_cast<int>(range.most));
}

std::uint64_t parse_seed(std::string_view text) {
  if (const auto seed = read_exactly<std::uint64_t>(text)) return *seed;
  throw InputError(fmt::format("give a whole number from 0 to {}", std::numeric_limits<std::uint64_t>::max()));
}

std::vector<double> parse_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (const std::string& item : split_list(text, ',')) {
    const std::vector<std::string> parts = split_list(item, ':');
    if (parts.size() == 1) {
      numbers.push_back(list_number(item));
    } else {
      append_range(parts, numbers);
    }
  }
  return numbers;
}

}  // namespace lanefree::cli
