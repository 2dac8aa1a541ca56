#include "import/counts/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "import/counts/cells.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

/// What the columns of counts are headed by.
enum class Form { turns, sides, volumes };

std::size_t numbers_in(const TableRow& row) {
  return std::ranges::count_if(row.cells, [](const std::string& cell) { return number_in(cell).has_value(); });
}

/// The cells that have no role.
std::vector<CountColumn> labelled_columns(const TableRow& row) {
  std::vector<CountColumn> columns;
  const auto has = [&](std::string_view letter) {
    return std::ranges::any_of(row.cells, [&](const std::string& cell) { return lower_case(cell) == letter; });
  };
  const bool s_is_straight = has("s") && has("l") && has("r");
  for (std::size_t index = 0; index < row.cells.size(); ++index) {
    const std::string& cell = row.cells[index];
    if (cell.empty() || role_in(cell)) continue;
    const auto moment = cell.find(':') == std::string::npos ? std::nullopt : moment_in(cell);
    const bool straight = s_is_straight && lower_case(cell) == "s";
    columns.push_back({index, cell, moment ? Label{} : label_in(straight ? "straight" : cell), moment});
  }
  return columns;
}

bool holds_counts(const CountColumn& column, Form form) {
  const Label& label = column.label;
  if (label.statistic || label.unmotorised) return false;
  if (form == Form::turns) return label.swing || (label.from && label.to);
  if (form == Form::sides) return label.understood && (label.from || label.to);
  return column.moment ||
         (label.understood && (label.volume || label.total || !label.vehicles.empty() || !label.period.empty()));
}

std::optional<Form> form_of(const TableRow& row, const std::vector<CountColumn>& columns, std::size_t numbers) {
  std::set<Swing> swings;
  std::set<Compass> origins;
  std::set<Compass> sides;
  for (const CountColumn& column : columns) {
    const Label& label = column.label;
    if (holds_counts(column, Form::turns)) {
      if (label.from) origins.insert(*label.from);
      swings.insert(label.swing.value_or(swing_between(label.from.value_or(0), label.to.value_or(0))));
    } else if (holds_counts(column, Form::sides)) {
      sides.insert(label.from.value_or(label.to.value_or(0)));
    }
  }
  if (std::max(swings.size(), origins.size()) >= (numbers > 0 ? 3 : 2)) return Form::turns;
  if (numbers > 0) return std::nullopt;
  if (sides.size() >= 3) return Form::sides;
  const bool names_turns = std::ranges::any_of(row.cells, [](const std::string& cell) {
    const auto role = role_in(cell);
    return role == Role::movement || role == Role::exit || role == Role::direction;
  });
  const auto volumes = [](const CountColumn& column) { return holds_counts(column, Form::volumes); };
  return names_turns && std::ranges::any_of(columns, volumes) ? std::optional(Form::volumes) : std::nullopt;
}

/// As in "Cars, Trucks, Cars, Trucks" under a row of turns.
bool is_class_row(const TableRow& row) {
  if (numbers_in(row) > 0) return false;
  const auto is_class = [](const CountColumn& column) { return !column.label.vehicles.empty() && !column.label.swing; };
  return std::ranges::count_if(labelled_columns(row), is_class) >= 2;
}

/// A column's role may be named in any row of the header.
std::string_view heading_over(const Table& table, const Layout& layout, std::size_t column) {
  for (std::size_t row = layout.bottom + 1; row-- > layout.top;) {
    if (!table.rows[row][column].empty()) return table.rows[row][column];
  }
  return "";
}

void add_roles(const Table& table, Layout& layout) {
  for (std::size_t row = layout.top; row <= layout.bottom; ++row) {
    layout.width = std::max(layout.width, table.rows[row].cells.size());
  }
  std::optional<std::size_t> plain_id;
  for (std::size_t index = 0; index < layout.width; ++index) {
    if (std::ranges::binary_search(layout.counts, index, {}, &CountColumn::index)) continue;
    const std::string_view heading = heading_over(table, layout, index);
    auto role = role_in(heading);
    if (layout.wide && among(key_of(heading), "from to")) role = key_of(heading) == "to" ? Role::end : Role::time;
    if (role == Role::time && layout.time_heading.empty()) layout.time_heading = heading;
    if (key_of(heading) == "id") {
      plain_id = index;
    } else if (role || index < layout.counts.front().index) {
      layout.roles.emplace_back(role.value_or(Role::caption), index);
    }
  }
  // Elsewhere a plain "ID" numbers the rows.
  if (plain_id && layout.wide && !layout.column(Role::id) && !layout.column(Role::name)) {
    layout.roles.emplace_back(Role::id, *plain_id);
  }
}

void sort_columns(std::vector<CountColumn>& columns, Form form, Layout& layout) {
  for (CountColumn& column : columns) {
    const Label& label = column.label;
    layout.unmotorised = layout.unmotorised || label.unmotorised;
    const bool sums_approaches = form == Form::turns && label.total && !label.from && !label.unassigned;
    if (holds_counts(column, form) && !sums_approaches) {
      layout.counts.push_back(std::move(column));
    } else if (form != Form::volumes && !label.total && !label.statistic && !label.unmotorised &&
               !layout.counts.empty()) {
      layout.unread.push_back(std::move(column));
    }
  }
  layout.wide = form == Form::turns && std::ranges::any_of(layout.counts, [](const CountColumn& column) {
                  return column.label.from || !column.label.street.empty();
                });
}

/// A column such as "Heavy Vehicle" may hold true or false, and so split each count in two.
void take_flags(const TableRow& first_row, std::vector<CountColumn>& columns, Layout& layout) {
  std::erase_if(columns, [&](const CountColumn& column) {
    const bool flag = !column.label.vehicles.empty() && among(key_of(first_row[column.index]), "true false yes no");
    if (flag) layout.roles.emplace_back(Role::lane, column.index);
    return flag;
  });
}

bool may_be_header(const TableRow& row) {
  const std::size_t numbers = numbers_in(row);
  if (numbers == 0) return row.cells.size() >= 2;
  return numbers == 1 && row.cells.size() >= 4 && std::ranges::count_if(row.cells, starts_with_digit) <= 1;
}

std::optional<Layout> layout_at(const Table& table, std::size_t index) {
  const TableRow& row = table.rows[index];
  const std::size_t numbers = numbers_in(row);

  std::vector<CountColumn> columns = labelled_columns(row);
  const auto form = form_of(row, columns, numbers);
  if (!form) return std::nullopt;

  Layout layout{.top = index, .bottom = index};
  if (form == Form::turns) {
    if (index + 1 < table.rows.size() && is_class_row(table.rows[index + 1])) {
      columns = labelled_columns(table.rows[++layout.bottom]);
    }
    // Other words before the counts head captions, and must not be taken for the start of a group.
    const auto first = std::ranges::find_if(columns, [](const CountColumn& column) {
      return column.label.swing || (column.label.understood && column.label.period.empty());
    });
    columns.erase(columns.begin(), first);
    if (columns.empty()) return std::nullopt;
    for (CountColumn& column : columns) {
      if (!column.label.from) column.label.street.clear();
    }
    layout.top = add_headings(table, layout.bottom, columns);
  }
  if (form == Form::volumes && index + 1 < table.rows.size()) take_flags(table.rows[index + 1], columns, layout);
  sort_columns(columns, *form, layout);
  if (layout.counts.empty()) return std::nullopt;
  add_roles(table, layout);
  return layout;
}

}  // namespace

std::vector<Layout> find_layouts(const Table& table, std::size_t& cells_left) {
  std::vector<Layout> layouts;
  std::size_t found = 0;
  for (std::size_t index = 0; index < table.rows.size() && cells_left > 0; ++index) {
    if (!may_be_header(table.rows[index])) continue;
    cells_left -= std::min(cells_left, table.rows[index].cells.size());
    auto layout = layout_at(table, index);
    if (!layout) continue;
    if (++found > most_headers) throw InputError(fmt::format("over the limit of {} headers in a table", most_headers));
    while (!layouts.empty() && layouts.back().bottom >= layout->top) layouts.pop_back();  // its own upper rows
    index = layout->bottom;
    layouts.push_back(std::move(*layout));
  }
  return layouts;
}

}  // namespace lanefree::import::counts
