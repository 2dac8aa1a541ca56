#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <new>
#include <pugixml.hpp>
#include <string_view>

#include "io/text.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {

/// Throws InputError, which begins with `what`. Entities are never expanded, and nothing is fetched.
inline void load_xml(pugi::xml_document& document, std::string_view text, std::string_view what,
                     pugi::xml_encoding encoding) {
  constexpr std::ptrdiff_t most_marks = 30'000'000;  // each costs a node or an attribute in memory
  if (std::ranges::count_if(text, [](char letter) { return letter == '<' || letter == '='; }) > most_marks) {
    throw InputError(fmt::format("{} is over the limit of {} tags and attributes", what, most_marks));
  }
  const pugi::xml_parse_result result = document.load_buffer(text.data(), text.size(), pugi::parse_default, encoding);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    throw InputError(
        fmt::format("{} is not valid XML at line {} ({})", what, line_at(text, result.offset), result.description()));
  }
}

/// The number that the text starts with, or 0. pugixml's `as_double` would follow the host program's locale.
inline double leading_number(std::string_view text) {
  text = trimmed(text);
  double number = 0.0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

}  // namespace lanefree::import::counts
