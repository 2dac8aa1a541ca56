#pragma once

#include <string>
#include <vector>

#include "io/origins.hpp"
#include "model/field.hpp"

// One value of a scenario file. Each throws KeyError, naming `key`, for a node of the wrong form.
namespace lanefree {

void expect_kind(const TomlNode& node, const std::string& key, TomlNode::Kind kind, std::string_view what);

std::string read_string(const TomlNode& node, const std::string& key);

bool is_numbers(const TomlNode& node, std::size_t count);

Pose read_pose(const TomlNode& node, const std::string& key);

std::vector<Point> read_corners(const TomlNode& node, const std::string& key);

void read_field(const TomlNode& node, const std::string& key, const Field& field);

/// Notes where each key of a table stood, and refuses any that is missing or unknown.
void check_entry_keys(const TomlNode& entry, const std::string& key, const std::vector<std::string>& required,
                      std::vector<std::string> allowed, Origins& origins);

}  // namespace lanefree
