#include "io/origins.hpp"

#include <fmt/core.h>

#include <vector>

#include "io/overrides.hpp"

namespace lanefree {
namespace {

/// The first override of one of the keys, or of a key under one.
const TomlNode* override_among(const std::vector<std::string>& keys, const Origins& origins) {
  for (const std::string& key : keys) {
    for (const auto& [other, node] : origins) {
      if (!node->override_text.empty() && (other == key || other.starts_with(key + '.'))) return node;
    }
  }
  return nullptr;
}

const TomlNode* in_file(const std::string& key, const Origins& origins) {
  const auto found = origins.find(key);
  return found != origins.end() && found->second->override_text.empty() ? found->second : nullptr;
}

}  // namespace

std::string place_of(const KeyError& error, const Origins& origins, std::string_view source) {
  std::vector<std::string> keys = error.keys();
  if (const TomlNode* overridden = override_among(keys, origins)) {
    const TomlNode* node = in_file(keys.front(), origins);
    return (node == nullptr ? "" : fmt::format("{}:{} with ", source, node->line)) +
           override_label(overridden->override_text);
  }
  // A key that was left at its default has no line, so a related key or the table round it must do.
  for (std::string key = keys.front(); key.find('.') != std::string::npos;) keys.push_back(key.erase(key.rfind('.')));
  for (const std::string& key : keys) {
    if (const TomlNode* node = in_file(key, origins)) return fmt::format("{}:{}", source, node->line);
  }
  return std::string(source);
}

}  // namespace lanefree
