#include "results/schema.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "lanefree/error.hpp"

// Reads the few keywords that our schema uses, and words a fault by each type's title. The tests hold what is written
// to the same schema with a full validator.
namespace lanefree {
namespace {

using Schema = nlohmann::json;

constexpr char schema_text[] =
#include "results_schema.inc"
    ;

const Schema& definition_of(const std::string& name) {
  static const Schema schema = Schema::parse(schema_text);
  return schema.at("$defs").at(name.substr(name.rfind('/') + 1));
}

bool has_type(const nlohmann::json& value, const Schema& type) {
  if (type.is_array()) return std::ranges::any_of(type, [&](const Schema& one) { return has_type(value, one); });
  return type == "integer" ? value.is_number_unsigned() : type == value.type_name();
}

bool has_shape(const nlohmann::json& value, const Schema& schema) {
  const auto fits = [&](const Schema& one) { return has_shape(value, one); };
  if (schema.contains("$ref") && !fits(definition_of(schema["$ref"]))) return false;
  if (schema.contains("anyOf") && std::ranges::none_of(schema["anyOf"], fits)) return false;
  if (schema.contains("const") && value != schema["const"]) return false;
  if (schema.contains("type") && !has_type(value, schema["type"])) return false;
  return !value.is_array() ||
         (value.size() >= schema.value("minItems", 0U) && value.size() <= schema.value("maxItems", value.size()));
}

std::string title_of(const Schema& schema) {
  if (schema.contains("$ref")) return title_of(definition_of(schema["$ref"]));
  return schema.value("title", schema.contains("items") ? "a list" : "an object");
}

void check_value(const nlohmann::json& value, const Schema& schema, const std::string& place) {
  const auto fail = [](const std::string& key, const Schema& wanted) {
    throw InputError(fmt::format("{} must be {}", key, title_of(wanted)));
  };
  if (!has_shape(value, schema)) fail(place, schema);
  if (schema.contains("$ref")) check_value(value, definition_of(schema["$ref"]), place);
  for (std::size_t k = 0; value.is_array() && schema.contains("items") && k < value.size(); ++k) {
    check_value(value[k], schema["items"], fmt::format("{}[{}]", place, k));
  }
  if (!value.is_object()) return;
  const auto inside = [&](const std::string& key) { return place.empty() ? key : place + "." + key; };
  const Schema none = Schema::object();
  const Schema& properties = schema.contains("properties") ? schema["properties"] : none;
  for (const Schema& key : schema.value("required", Schema::array())) {
    const auto found = value.find(key);
    if (found == value.end() || found->is_null()) fail(inside(key), properties.at(key));
  }
  for (const auto& [key, member] : value.items()) {
    if (properties.contains(key)) {
      check_value(member, properties[key], inside(key));
    } else if (schema.contains("additionalProperties")) {
      check_value(member, schema["additionalProperties"], inside(key));
    }
  }
}

}  // namespace

void check_against_schema(const nlohmann::json& file, const std::string& definition) {
  check_value(file, definition_of(definition), "");
}

}  // namespace lanefree
