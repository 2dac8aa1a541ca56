#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/files.hpp"
#include "base/wording.hpp"
#include "io/scenario_text.hpp"
#include "io/toml_node.hpp"
#include "lanefree/io.hpp"
#include "model/field.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

std::string toml_key(std::string_view name) {
  constexpr std::string_view bare = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
  return !name.empty() && name.find_first_not_of(bare) == std::string_view::npos ? std::string(name) : in_quotes(name);
}

std::string table_toml(const FieldTable& table) {
  if (table.fields.empty()) return "";
  const std::size_t last = table.name.rfind('.') + 1;  // only the last part can be a user's name
  std::string text = fmt::format("\n[{}{}]\n", table.name.substr(0, last), toml_key(table.name.substr(last)));
  for (const Field& field : table.fields) {
    const auto* real = std::get_if<double*>(&field.value);
    const auto plain = [](const auto* value) { return fmt::format("{}", *value); };
    text += fmt::format("{} = {}\n", toml_key(field.key),
                        real != nullptr ? toml_float(**real) : std::visit(plain, field.value));
  }
  return text;
}

std::string obstacle_toml(const Polygon& polygon) {
  std::string corners;
  for (const Point corner : polygon) {
    corners += fmt::format("{}[{}, {}]", corners.empty() ? "" : ", ", toml_float(corner.x), toml_float(corner.y));
  }
  return fmt::format("\n[[obstacles]]\npolygon = [{}]\n", corners);
}

std::string vehicle_toml(const Vehicle& vehicle) {
  const auto pose = [](const Pose& at) {
    return fmt::format("[{}, {}, {}]", toml_float(at.x), toml_float(at.y), toml_float(at.heading));
  };
  return fmt::format("\n[[vehicles]]\nid = {}\ntype = {}\nstart = {}\nspeed = {}\ngoal = {}\n", in_quotes(vehicle.id),
                     in_quotes(vehicle.type), pose(vehicle.start), toml_float(vehicle.speed), pose(vehicle.goal));
}

std::string node_json(const TomlNode& node) {
  const bool table = node.kind == TomlNode::Kind::table;
  if (!table && node.kind != TomlNode::Kind::list) {
    return node.kind == TomlNode::Kind::text || !std::isfinite(node.number) ? in_quotes(node.text) : node.text;
  }
  std::string items;
  for (const TomlNode& item : node.items) {
    items += fmt::format("{}{}{}", items.empty() ? "" : ", ", table ? in_quotes(item.key) + ": " : "", node_json(item));
  }
  return table ? '{' + items + '}' : '[' + items + ']';
}

}  // namespace

std::string scenario_toml(const Scenario& scenario) {
  std::string text = fmt::format("format_version = {}\n", limits::format_version);
  if (!scenario.name.empty()) text += fmt::format("name = {}\n", in_quotes(scenario.name));
  Scenario copy = scenario;  // fields bind to values that they could change
  for (const FieldTable& table : field_tables(copy)) text += table_toml(table);
  for (const Polygon& obstacle : scenario.obstacles) text += obstacle_toml(obstacle);
  if (scenario.batch) return text;
  for (const Vehicle& vehicle : scenario.vehicles) text += vehicle_toml(vehicle);
  return text;
}

std::string scenario_json(const Scenario& scenario) {
  return node_json(parse_toml(scenario_toml(scenario), "the scenario"));
}

void save_scenario(const Scenario& scenario, const std::filesystem::path& path) {
  write_file(path, scenario_toml(scenario));
}

}  // namespace lanefree
