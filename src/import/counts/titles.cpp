#include <algorithm>

#include "import/counts/blocks.hpp"
#include "import/counts/cells.hpp"
#include "io/text.hpp"

namespace lanefree::import::counts {
namespace {

std::optional<Seconds> interval_in(std::string_view text) {
  const std::string key = key_of(text);
  const std::size_t unit = key.find("min");
  if (unit == std::string::npos || unit == 0) return std::nullopt;
  const std::size_t start = key.find_last_not_of("0123456789", unit - 1) + 1;
  const auto minutes = number_in(key.substr(start, unit - start));
  if (!minutes || *minutes < 1 || *minutes > 60) return std::nullopt;
  return static_cast<Seconds>(*minutes) * minute;
}

std::optional<Date> date_of_title(std::string_view text) {
  const auto moment = moment_in(text);
  return moment && moment->date ? moment->date : date_in(text);
}

}  // namespace

Titles::Titles(const std::string& sheet_name) : date(number_in(sheet_name) ? std::nullopt : date_in(sheet_name)) {
  const Label label = label_in(sheet_name);
  if (date) return;
  if (label.understood && !label.swing) {
    of_sheet_ = label;
  } else {
    sheet = sheet_name;
  }
}

Label Titles::label() const {
  Label label = of_lines_;
  label.add(of_sheet_);
  return label;
}

bool Titles::read(const TableRow& row, bool inside_timed_table) {
  std::vector<std::string_view> cells;
  std::size_t numbers = 0;
  for (const std::string& cell : row.cells) {
    if (!cell.empty()) cells.push_back(cell);
    if (number_in(cell) && ++numbers > 2) return false;
  }
  bool said = false;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::size_t colon = cells[i].find(':');
    if (colon == std::string_view::npos && i > 0) continue;
    std::string_view value = colon == std::string_view::npos ? "" : trimmed(cells[i].substr(colon + 1));
    if (value.empty() && i + 1 < cells.size()) value = cells[i + 1];
    said = read_entry(cells[i].substr(0, colon), value) || said;
  }
  return said || (cells.size() == 1 && read_phrase(cells.front(), inside_timed_table));
}

bool Titles::read_entry(std::string_view key, std::string_view value) {
  const auto role = role_in(key);
  if (value.empty() || value.ends_with(':')) return false;
  if (role == Role::id) {
    id = value;
  } else if (role == Role::name) {
    // Of "Study Name", "Location" and the like, one kind of line names the junction throughout.
    if (name_key_.empty() || key_of(key).starts_with("intersection")) name_key_ = key_of(key);
    if (name_key_ == key_of(key)) name = value;
  } else if (role == Role::date && date_of_title(value)) {
    date = date_of_title(value);
  } else if (role == Role::time && interval_in(value)) {
    interval = interval_in(value);
  } else if (key_of(key) == "metric") {
    metric = value == "1";
  } else {
    return false;
  }
  return true;
}

bool Titles::read_phrase(std::string_view text, bool inside_timed_table) {
  if (const auto stated = interval_in(text)) interval = stated;
  if (const auto stated = number_in(text) ? std::nullopt : date_in(text)) {
    date = stated;
    return true;
  }
  const Label label = label_in(text);
  if (!label.understood || label.swing) return false;
  const bool names_class = label.total || label.unmotorised || !label.vehicles.empty();
  const bool names_period = !label.period.empty() && !inside_timed_table;
  if (names_class) {
    of_lines_.vehicles = label.vehicles;
    of_lines_.total = label.total;
    of_lines_.unmotorised = label.unmotorised && label.vehicles.empty() && !label.total;
  }
  if (names_period) of_lines_.period = label.period;
  if (label.from) {
    of_lines_.from = label.from;
    of_lines_.certainty = 1;  // a column or a row that names its own approach knows better
    of_lines_.bare = label.bare;
  }
  return names_class || names_period || label.from;
}

}  // namespace lanefree::import::counts
