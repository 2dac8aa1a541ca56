#include "results/keyed_table.hpp"

#include "io/csv.hpp"

namespace lanefree {
namespace {

constexpr std::string_view interval_suffix = "_interval";

std::string json_cell(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  return value.is_null() ? "" : value.dump();
}

}  // namespace

KeyedTable::KeyedTable(std::vector<std::string> leading, const Json& any_row) {
  for (const auto& item : any_row.items()) {
    const std::string stem = item.key().substr(0, item.key().rfind(interval_suffix));
    leading.push_back(stem == item.key() ? stem : stem + "_low");
    if (stem != item.key()) leading.push_back(stem + "_high");
  }
  text_ = csv_row(leading);
}

void KeyedTable::add(std::vector<std::string> leading, const Json& row) {
  for (const auto& item : row.items()) {
    if (item.key().ends_with(interval_suffix)) {
      for (const int end : {0, 1}) leading.push_back(item.value().is_null() ? "" : json_cell(item.value().at(end)));
    } else {
      leading.push_back(json_cell(item.value()));
    }
  }
  text_ += csv_row(leading);
}

}  // namespace lanefree
