#include "base/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace lanefree {
namespace {

constexpr std::size_t longest_excerpt = 120;

bool is_control(char letter) { return static_cast<unsigned char>(letter) < 0x20 || letter == 0x7f; }

std::string folded(std::string_view word) { return lower_case(word.substr(0, longest_excerpt)); }

/// The fewest letters to add, drop, change or swap with a neighbour.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> last = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> before_last = last;
    last = row;
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], before_last[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += is_control(letter) ? fmt::format("\\u{:04x}", static_cast<int>(letter)) : std::string(1, letter);
  }
  return quoted + '"';
}

std::string lower_case(std::string_view text) {
  std::string letters(text);
  for (char& letter : letters) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return letters;
}

std::string excerpt(std::string_view text) {
  std::size_t size = std::min(text.size(), longest_excerpt);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;  // not inside a UTF-8 letter
  std::string part(text.substr(0, size));
  std::replace_if(part.begin(), part.end(), is_control, ' ');
  return size < text.size() ? part + "..." : part;
}

std::optional<std::string> likely_meant(std::string_view word, const std::vector<std::string>& options) {
  const std::string typed = folded(word);
  std::optional<std::string> best;
  std::size_t least = std::string::npos;
  for (const std::string& option : options) {
    const std::string known = folded(option);
    const std::size_t distance = edit_distance(typed, known);
    const bool part = std::min(typed.size(), known.size()) >= 4 &&
                      (known.find(typed) != std::string::npos || typed.find(known) != std::string::npos);
    if (distance < least && (part || distance <= std::max<std::size_t>(1, known.size() / 3))) {
      least = distance;
      best = option;
    }
  }
  return best;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& options) {
  if (const auto meant = likely_meant(word, options)) return fmt::format("did you mean {}?", *meant);
  constexpr std::size_t most_listed = 24;
  std::string list = options.size() == 1 ? "use" : "use one of";
  for (std::size_t i = 0; i < std::min(options.size(), most_listed); ++i) list += (i == 0 ? " " : ", ") + options[i];
  return options.size() > most_listed ? list + ", ..." : list;
}

}  // namespace lanefree
