#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/files.hpp"
#include "base/wording.hpp"
#include "io/scenario_text.hpp"
#include "io/toml_node.hpp"
#include "lanefree/io.hpp"
#include "model/crossings.hpp"
#include "model/field.hpp"
#include "model/limits.hpp"
#include "model/phases.hpp"
#include "model/road_check.hpp"

namespace lanefree {
namespace {

constexpr std::size_t toml_columns = 110;

std::string toml_key(std::string_view name) {
  constexpr std::string_view bare = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
  return !name.empty() && name.find_first_not_of(bare) == std::string_view::npos ? std::string(name) : in_quotes(name);
}

std::string value_toml(const Field& field) {
  if (const auto* real = std::get_if<double*>(&field.value)) return toml_float(**real);
  return std::visit([](const auto* value) { return fmt::format("{}", *value); }, field.value);
}

/// On one line if it is short.
template <typename Item, typename Write>
std::string list_toml(const std::vector<Item>& items, const Write& write) {
  std::string full_lines;
  std::string line;
  for (const Item& item : items) {
    const std::string text = write(item);
    if (line.size() + text.size() > toml_columns - 14) full_lines += "  " + std::exchange(line, "") + ",\n";
    line += (line.empty() ? "" : ", ") + text;
  }
  return full_lines.empty() ? '[' + line + ']' : fmt::format("[\n{}  {},\n]", full_lines, line);
}

std::string corners_toml(const std::vector<Point>& corners) {
  return list_toml(corners, [](Point at) { return fmt::format("[{}, {}]", toml_float(at.x), toml_float(at.y)); });
}

std::string ways_toml(const std::vector<Way>& ways) {
  return list_toml(ways, [](const Way& way) { return in_quotes(way_name(way)); });
}

std::string pose_toml(const Pose& at) {
  return fmt::format("[{}, {}, {}]", toml_float(at.x), toml_float(at.y), toml_float(at.heading));
}

/// Whole lines of comment, broken between words. An empty line of the text stays.
std::string comment_lines(std::string_view text) {
  std::string lines;
  while (!text.empty()) {
    std::size_t end = std::min(text.find('\n'), text.size());
    if (end > toml_columns) end = std::min({end, text.find(' ', toml_columns - 10)});
    std::string line(text.substr(0, end));
    std::ranges::replace_if(
        line, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
    lines += line.empty() ? "#\n" : "# " + line + '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

/// Without comments it writes every key. With them it leaves out those that are at their defaults and have none.
class ScenarioWriter {
 public:
  ScenarioWriter(Scenario scenario, const Comments* comments) : scenario_(std::move(scenario)), comments_(comments) {
    if (Demand& demand = scenario_.demand; demand.pedestrians > 0 && !demand.pedestrians_by_leg.empty()) {
      const Road road(scenario_.intersection);  // a file has one number or a table, not both
      for (const Leg& leg : road.legs()) demand.pedestrians_by_leg.try_emplace(leg.name, demand.pedestrians);
    }
    if (comments == nullptr) return;
    Scenario plain;
    for (const Leg& leg : scenario_.intersection.legs) plain.intersection.legs.push_back({.name = leg.name});
    for (const FieldTable& table : field_tables(plain)) {
      for (const Field& field : table.fields) {
        if (field.key != "direction") defaults_[table.key_of(field)] = value_toml(field);
      }
    }
  }

  std::string write() {
    text_ = comment_lines(comment_on("")) + fmt::format("format_version = {}\n", limits::format_version);
    if (!scenario_.name.empty()) text_ += fmt::format("name = {}\n", in_quotes(scenario_.name));
    for (const FieldTable& table : field_tables(scenario_)) {
      if (table.name == "model") write_lanes_and_phases();
      if (!is_unused(table)) write_table(table);
    }
    for (const Polygon& obstacle : scenario_.obstacles) {
      text_ += fmt::format("\n[[obstacles]]\npolygon = {}\n", corners_toml(obstacle));
    }
    if (scenario_.batch) return text_;
    for (const Vehicle& vehicle : scenario_.vehicles) {
      text_ += fmt::format("\n[[vehicles]]\nid = {}\ntype = {}\nstart = {}\nspeed = {}\ngoal = {}\n",
                           in_quotes(vehicle.id), in_quotes(vehicle.type), pose_toml(vehicle.start),
                           toml_float(vehicle.speed), pose_toml(vehicle.goal));
    }
    return text_;
  }

 private:
  /// The tables that few studies have.
  bool is_unused(const FieldTable& table) const {
    if (table.name == "crossings")
      return scenario_.crossings == CrossingSettings() && !has_pedestrians(scenario_.demand);
    if (table.name == "coordination") return scenario_.coordination == Coordination();
    return (table.name == "errors" || table.name == "comfort") && scenario_.errors == Errors();
  }

  std::string comment_on(const std::string& key) const {
    return comments_ != nullptr && comments_->contains(key) ? comments_->at(key) : "";
  }

  std::string entry(const std::string& table, const std::string& key, const std::string& value) const {
    const std::string line = fmt::format("{} = {}", toml_key(key), value);
    const std::string comment = comment_lines(comment_on(table + '.' + key));
    if (comment.empty()) return line + '\n';
    const bool beside = line.size() + comment.size() < toml_columns && line.find('\n') == std::string::npos;
    return beside ? fmt::format("{:<30}  {}", line, comment) : comment + line + '\n';
  }

  void add_table(const std::string& name, const std::string& heading, const std::string& body) {
    if (!body.empty()) text_ += fmt::format("\n{}{}\n{}", comment_lines(comment_on(name)), heading, body);
  }

  void write_table(const FieldTable& table) {
    const Intersection& road = scenario_.intersection;
    std::string body;
    for (const Leg& leg : road.legs) {
      if (table.name != "legs." + leg.name || leg.street.empty()) continue;
      body += entry(table.name, "street", in_quotes(leg.street));
    }
    for (const Field& field : table.fields) {
      const std::string key = table.key_of(field);
      if (key == "demand.pedestrians" && scenario_.demand.pedestrians == 0) continue;  // as older releases wrote it
      if (key == "demand.automated_share" && scenario_.demand.automated_share == 0) continue;
      if (defaults_.contains(key) && defaults_.at(key) == value_toml(field) && !comments_->contains(key)) continue;
      body += entry(table.name, field.key, value_toml(field));
    }
    if (table.name == "intersection") {
      if (!road.banned.empty()) body += entry(table.name, "banned", ways_toml(road.banned));
      if (!road.turn_on_red.empty()) body += entry(table.name, "turn_on_red", ways_toml(road.turn_on_red));
      if (!road.outline.empty()) body += entry(table.name, "outline", corners_toml(road.outline));
    }
    const std::size_t last = table.name.rfind('.') + 1;  // only the last part can be a user's name
    add_table(table.name, fmt::format("[{}{}]", table.name.substr(0, last), toml_key(table.name.substr(last))), body);
  }

  void write_lanes_and_phases() {
    std::vector<Connection> left = scenario_.intersection.connections;
    std::string body;
    while (!left.empty()) {
      const Way way = left.front().way;
      const auto others =
          std::stable_partition(left.begin(), left.end(), [&](const auto& one) { return one.way == way; });
      body += entry("connections", way_name(way), list_toml(std::vector(left.begin(), others), [](const auto& one) {
                      return fmt::format("[{}, {}]", one.from_lane, one.to_lane);
                    }));
      left.erase(left.begin(), others);
    }
    add_table("connections", "[connections]", body);
    int number = 0;
    for (const Phase& phase : scenario_.intersection.phases) {
      const std::string key = fmt::format("phases.{}", ++number);
      add_table(key, "[[phases]]", phase_toml(phase, key));
    }
  }

  std::string phase_toml(const Phase& phase, const std::string& key) const {
    std::string body = entry(key, "green", ways_toml(phase.green));
    if (!phase.give_way.empty()) body += entry(key, "give_way", ways_toml(phase.give_way));
    if (phase.barrier > 0) {
      body += entry(key, "barrier", std::to_string(phase.barrier)) + entry(key, "ring", std::to_string(phase.ring));
    }
    for (const PhaseTime& time : phase_times) {
      if (const auto seconds = phase.*time.value) body += entry(key, std::string(time.key), toml_float(*seconds));
    }
    if (phase.recall == Recall::none) return body;
    return body + entry(key, "recall", in_quotes(recall_names.at(static_cast<int>(phase.recall))));
  }

  Scenario scenario_;  ///< a copy, as fields bind to values that they could change
  const Comments* comments_;
  std::map<std::string, std::string> defaults_;
  std::string text_;
};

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

std::string scenario_toml(const Scenario& scenario) { return ScenarioWriter(scenario, nullptr).write(); }

std::string commented_toml(const Scenario& scenario, const Comments& comments) {
  return ScenarioWriter(scenario, &comments).write();
}

std::string scenario_json(const Scenario& scenario) {
  return node_json(parse_toml(scenario_toml(scenario), "the scenario"));
}

void save_scenario(const Scenario& scenario, const std::filesystem::path& path) {
  write_file(path, scenario_toml(scenario));
}

}  // namespace lanefree
