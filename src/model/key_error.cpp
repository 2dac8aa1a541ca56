#include "model/key_error.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.hpp"

namespace lanefree {
namespace {

/// The names that can follow a prefix such as "types.car.".
std::vector<std::string> names_after(const std::string& prefix, const std::vector<std::string>& known) {
  std::vector<std::string> names;
  for (const std::string& key : known) {
    if (!key.starts_with(prefix)) continue;
    const std::string name = key.substr(prefix.size(), key.find('.', prefix.size()) - prefix.size());
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  }
  return names;
}

std::string advice(const std::string& key, const std::vector<std::string>& known) {
  for (std::size_t start = 0;;) {
    const std::size_t end = std::min(key.find('.', start), key.size());
    const std::string prefix = key.substr(0, start);
    const std::string name = key.substr(start, end - start);
    const std::vector<std::string> names = names_after(prefix, known);
    if (names.empty()) return fmt::format("{} has no keys under it", key.substr(0, start - 1));
    if (std::ranges::find(names, name) != names.end()) {
      if (end == key.size()) return suggestion("", names_after(key + '.', known));
      start = end + 1;
      continue;
    }
    if (const auto meant = likely_meant(name, names)) {
      return fmt::format("did you mean {}{}{}?", prefix, *meant, excerpt(key.substr(end)));
    }
    const auto elsewhere = std::ranges::find_if(
        known, [&](const std::string& other) { return end == key.size() && ('.' + other).ends_with('.' + name); });
    return elsewhere == known.end() ? suggestion(name, names) : fmt::format("did you mean {}?", *elsewhere);
  }
}

}  // namespace

KeyError::KeyError(const std::string& key, std::string_view value, std::string_view reason,
                   std::vector<std::string> related)
    : InputError(fmt::format("{}{}{}: {}", excerpt(key), value.empty() ? "" : " = ", excerpt(value), reason)),
      keys_(std::move(related)) {
  keys_.insert(keys_.begin(), key);
}

KeyError unknown_key(const std::string& key, std::string_view value, const std::vector<std::string>& known) {
  return {key, value, "unknown key; " + advice(key, known)};
}

}  // namespace lanefree
