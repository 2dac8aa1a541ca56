#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/files.hpp"
#include "base/wording.hpp"
#include "io/origins.hpp"
#include "io/overrides.hpp"
#include "io/scenario_road.hpp"
#include "io/scenario_text.hpp"
#include "io/scenario_values.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"
#include "lanefree/io.hpp"
#include "model/batch_recipe.hpp"
#include "model/batches.hpp"
#include "model/built_in_types.hpp"
#include "model/check.hpp"
#include "model/errors.hpp"
#include "model/field.hpp"
#include "model/key_error.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

using NodeKind = TomlNode::Kind;

/// Turns TOML into a scenario, and remembers where each key stood so that any error about it can say.
class ScenarioReader {
 public:
  Scenario read(const TomlNode& root) {
    if (const TomlNode* version = root.find("format_version")) read_version(*version);
    declare_tables(root);
    for (const TomlNode& node : root.items) {
      origins_[node.key] = &node;
      if (node.key == "name") {
        scenario_.name = read_string(node, node.key);
      } else if (node.key == "vehicles" || node.key == "obstacles") {
        read_list(node);
      } else if (node.key != "format_version") {
        read_setting(node, node.key);
      }
    }
    if (root.find("vehicles") != nullptr && scenario_.batch) {
      throw KeyError("batch", "", "the scenario lists its vehicles too; keep either [batch] or [[vehicles]]",
                     {"vehicles"});
    }
    read_road(root, scenario_, origins_);
    keep_given_margins();
    if (scenario_.batch) fit_batch(*scenario_.batch);
    Scenario scenario = resolved(scenario_);
    check_car_spelling(scenario);
    return scenario;
  }

  const Origins& origins() const { return origins_; }

 private:
  void read_version(const TomlNode& node) {
    origins_[node.key] = &node;
    const std::string fault = format_version_fault(node.kind == NodeKind::number ? node.number : 0);
    if (!fault.empty()) throw KeyError(node.key, node.shown(), fault);
  }

  /// Makes the types and the batch, so that their fields exist.
  void declare_tables(const TomlNode& root) {
    const TomlNode* batch = root.find("batch");
    if (batch != nullptr || root.find("vehicles") == nullptr) {
      Batch& recipe = scenario_.batch.emplace();
      for (const std::string& name : names_in(batch == nullptr ? nullptr : batch->find("mix"), "batch.mix")) {
        recipe.mix[name] = 0.0;
      }
    }
    const TomlNode* demand = root.find("demand");
    for (const std::string& name : names_in(demand == nullptr ? nullptr : demand->find("mix"), "demand.mix")) {
      scenario_.demand.mix[name] = 0.0;
    }
    for (const std::string& name : names_in(root.find("types"), "types")) {
      // The file's own [types.bus] starts from a car's values, and an override of the built-in one from a bus's.
      const bool only_overridden = !root.find("types")->find(name)->override_text.empty();
      const BuiltInType* built_in = only_overridden ? find_built_in_type(name) : nullptr;
      scenario_.types[name] = built_in != nullptr ? built_in->type : VehicleType{};
    }
    add_built_in_types(scenario_);
    tables_ = field_tables(scenario_);
  }

  /// A margin at its default is the user's choice if an override gives it, or a file that also has errors. Any other
  /// file may merely list every key.
  void keep_given_margins() {
    const auto is_overridden = [&](const char* key) {
      return origins_.contains(key) && !origins_.at(key)->override_text.empty();
    };
    const bool file_has_errors = origins_.contains("errors") && !is_overridden("errors");
    for (const MarginKey& margin : margin_keys) {
      const bool by_file = file_has_errors && origins_.contains(margin.key) && !origins_.contains(margin.flag_key);
      if (by_file || (is_overridden(margin.key) && !is_overridden(margin.flag_key))) keep_margin(scenario_, margin);
    }
  }

  /// Keys that the file leaves out suit its road, so that a scenario written for a flow loads too.
  void fit_batch(Batch& batch) {
    check_settings(scenario_);
    const Batch fitted = fitted_recipe(scenario_, batch.mix);
    const auto fit = [&](const std::string& key, double Batch::*value) {
      if (!origins_.contains("batch." + key)) batch.*value = fitted.*value;
    };
    fit("speed", &Batch::speed);
    fit("nearest_start", &Batch::nearest_start);
    fit("farthest_start", &Batch::farthest_start);
    fit("gap", &Batch::gap);
    fit("journey_length", &Batch::journey_length);
    if (!origins_.contains("batch.vehicles")) batch.vehicles = std::clamp(most_vehicles(scenario_), 1, batch.vehicles);
  }

  /// The type names that are the keys of a table.
  std::vector<std::string> names_in(const TomlNode* table, const std::string& key) {
    std::vector<std::string> names;
    if (table == nullptr || table->kind != NodeKind::table) return names;
    for (const TomlNode& item : table->items) {
      names.push_back(item.key);
      if (names.size() <= limits::types) continue;
      origins_[key] = &item;
      throw KeyError(key, "", fmt::format("at most {} types are allowed", limits::types));
    }
    return names;
  }

  void read_setting(const TomlNode& node, const std::string& key) {
    origins_[key] = &node;
    if (is_road_key(key) && node.key.find('.') == std::string::npos) return;
    if (node.key.find('.') != std::string::npos) throw KeyError(key, node.shown(), "a name must not have a dot in it");
    bool is_table = false;
    for (const FieldTable& table : tables_) {
      is_table = is_table || (table.name + '.').starts_with(key + '.');
      if (key != table.name + '.' + node.key) continue;
      const auto field = std::ranges::find(table.fields, node.key, &Field::key);
      if (field != table.fields.end()) return read_field(node, key, *field);
    }
    if (!is_table) throw unknown_key(key, node.shown(), known_keys());
    expect_kind(node, key, NodeKind::table, fmt::format("a table, headed [{}{}]", key, key == "types" ? ".NAME" : ""));
    for (const TomlNode& item : node.items) read_setting(item, key + '.' + item.key);
  }

  std::vector<std::string> known_keys() const {
    std::vector<std::string> keys = {"format_version",
                                     "name",
                                     "obstacles",
                                     "vehicles",
                                     "batch.mix",
                                     "demand.mix",
                                     "demand.movements",
                                     "legs",
                                     "connections",
                                     "phases",
                                     "intersection.banned",
                                     "intersection.outline",
                                     "intersection.turn_on_red",
                                     "demand.movements_by_type"};
    for (const FieldTable& table : tables_) {
      for (const Field& field : table.fields) keys.push_back(table.key_of(field));
    }
    return keys;
  }

  void read_list(const TomlNode& list) {
    const std::string tables = fmt::format("a list of tables, each headed [[{}]]", list.key);
    expect_kind(list, list.key, NodeKind::list, tables);
    int number = 0;
    for (const TomlNode& entry : list.items) {
      const TomlNode* id = list.key == "vehicles" ? entry.find("id") : nullptr;
      ++number;
      const bool named = id != nullptr && id->kind == NodeKind::text;
      const std::string key = list.key + '.' + (named ? id->text : std::to_string(number));
      origins_[key] = &entry;
      if (entry.kind != NodeKind::table) throw KeyError(list.key, list.shown(), "must be " + tables);
      if (list.key == "vehicles") {
        read_vehicle(entry, key);
      } else {
        check_entry_keys(entry, key, {"polygon"}, {}, origins_);
        scenario_.obstacles.push_back(read_corners(entry.items.front(), key + ".polygon"));
      }
    }
  }

  void read_vehicle(const TomlNode& entry, const std::string& key) {
    check_entry_keys(entry, key, {"id", "start", "goal"}, {"type", "speed"}, origins_);
    Vehicle& vehicle = scenario_.vehicles.emplace_back();
    for (const TomlNode& item : entry.items) {
      const std::string item_key = key + '.' + item.key;
      if (item.key == "id") vehicle.id = read_string(item, item_key);
      if (item.key == "type") vehicle.type = read_string(item, item_key);
      if (item.key == "start") vehicle.start = read_pose(item, item_key);
      if (item.key == "goal") vehicle.goal = read_pose(item, item_key);
      for (const Field& field : fields(vehicle)) {
        if (item.key == field.key) read_field(item, item_key, field);
      }
    }
  }

  /// Any name makes a type, so [types.cars] would otherwise leave the cars at their defaults without a word.
  void check_car_spelling(const Scenario& scenario) const {
    const auto used = [&](const std::string& name) {
      return std::ranges::find(scenario.vehicles, name, &Vehicle::type) != scenario.vehicles.end() ||
             (scenario.batch && scenario.batch->mix.contains(name)) || scenario.demand.mix.contains(name);
    };
    if (origins_.contains("types.car") || !used("car")) return;
    for (const auto& [name, type] : scenario.types) {
      if (used(name) || find_built_in_type(name) != nullptr || !likely_meant(name, {"car"})) continue;
      throw KeyError("types." + name, "",
                     "no vehicle has this type; did you mean types.car? If not, add a [types.car] table too");
    }
  }

  Scenario scenario_;
  std::vector<FieldTable> tables_;
  Origins origins_;
};

Scenario scenario_from(TomlNode root, std::string_view source, const std::vector<std::string>& overrides) {
  tidy_spelling(root, source);
  for (const std::string& assignment : overrides) apply_override(root, assignment);
  tidy_spelling(root, source);
  ScenarioReader reader;
  try {
    return reader.read(root);
  } catch (const KeyError& error) {
    throw InputError(fmt::format("{}: {}", place_of(error, reader.origins(), source), error.what()));
  }
}

}  // namespace

Scenario parse_scenario(std::string_view text, std::string_view source, const std::vector<std::string>& overrides) {
  return scenario_from(parse_toml(text, source), source, overrides);
}

Scenario load_scenario(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  const std::string bytes = read_file(path);
  TomlNode root = parse_toml(bytes, path.string());
  // With no key and no comment, in any encoding, it is more likely a failed copy than a wish for the defaults.
  if (root.items.empty() && bytes.find('#') == std::string::npos) {
    throw InputError(path.string() + ": the file is empty; for all the defaults, write format_version = 1");
  }
  return scenario_from(std::move(root), path.string(), overrides);
}

Scenario published_scenario(const std::vector<std::string>& overrides) {
  constexpr std::string_view text =
#include "published_toml.inc"
      ;
  return parse_scenario(text, "examples/published.toml", overrides);
}

}  // namespace lanefree
