#include "io/scenario_values.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.hpp"

namespace lanefree {

void expect_kind(const TomlNode& node, const std::string& key, TomlNode::Kind kind, std::string_view what) {
  if (node.kind != kind) throw KeyError(key, node.shown(), fmt::format("must be {}", what));
}

std::string read_string(const TomlNode& node, const std::string& key) {
  expect_kind(node, key, TomlNode::Kind::text, "text in quotes");
  return node.text;
}

bool is_numbers(const TomlNode& node, std::size_t count) {
  return node.kind == TomlNode::Kind::list && node.items.size() == count &&
         std::ranges::all_of(node.items, [](const TomlNode& item) { return item.kind == TomlNode::Kind::number; });
}

Pose read_pose(const TomlNode& node, const std::string& key) {
  if (!is_numbers(node, 3)) throw KeyError(key, node.shown(), "must be three numbers, [x, y, heading]");
  return {node.items[0].number, node.items[1].number, node.items[2].number};
}

std::vector<Point> read_corners(const TomlNode& node, const std::string& key) {
  constexpr std::string_view form = "a list of corners, [[x, y], [x, y], [x, y], ...]";
  expect_kind(node, key, TomlNode::Kind::list, form);
  std::vector<Point> corners;
  for (const TomlNode& corner : node.items) {
    if (!is_numbers(corner, 2)) throw KeyError(key, node.shown(), fmt::format("must be {}", form));
    corners.push_back({corner.items[0].number, corner.items[1].number});
  }
  return corners;
}

void read_field(const TomlNode& node, const std::string& key, const Field& field) {
  expect_kind(node, key, std::holds_alternative<bool*>(field.value) ? TomlNode::Kind::flag : TomlNode::Kind::number,
              allowed_values(field));
  set_field(field, key, node.number);
}

void check_entry_keys(const TomlNode& entry, const std::string& key, const std::vector<std::string>& required,
                      std::vector<std::string> allowed, Origins& origins) {
  origins[key] = &entry;
  allowed.insert(allowed.begin(), required.begin(), required.end());
  for (const TomlNode& item : entry.items) {
    origins[key + '.' + item.key] = &item;
    if (std::ranges::find(allowed, item.key) != allowed.end()) continue;
    throw KeyError(key + '.' + item.key, item.shown(), "unknown key; " + suggestion(item.key, allowed));
  }
  for (const std::string& name : required) {
    if (entry.find(name) == nullptr) throw KeyError(key, "", fmt::format("the key {} is missing", name));
  }
}

}  // namespace lanefree
