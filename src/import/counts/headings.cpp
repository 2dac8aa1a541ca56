#include <algorithm>
#include <set>

#include "import/counts/cells.hpp"
#include "import/counts/layout.hpp"

namespace lanefree::import::counts {
namespace {

constexpr std::size_t most_heading_rows = 4;

/// The cells of a row that might each head a group of columns; none if it is a title line or holds counts.
std::vector<CountColumn> headings_in(const TableRow& row, std::size_t first_column) {
  std::vector<CountColumn> headings;
  for (std::size_t index = 0; index < row.cells.size(); ++index) {
    const std::string& cell = row.cells[index];
    if (number_in(cell) || (cell.ends_with(':') && index >= first_column)) return {};
    if (cell.empty() || index + 1 < first_column || role_in(cell)) continue;
    Label label = label_in(cell);
    if (index < first_column && !label.from) continue;
    if (!label.understood) label = {.from = label.from, .certainty = label.certainty, .street = label.street};
    label.understood = label.street.empty();
    headings.push_back({index, cell, label});
  }
  return headings.size() < 2 ? std::vector<CountColumn>() : headings;
}

/// For each column, the heading that starts at or before it.
std::vector<const CountColumn*> spread_right(const std::vector<CountColumn>& headings,
                                             const std::vector<CountColumn>& columns) {
  std::vector<const CountColumn*> above;
  for (const CountColumn& column : columns) {
    const auto after = std::ranges::upper_bound(headings, column.index, {}, &CountColumn::index);
    above.push_back(after == headings.begin() ? nullptr : &*std::prev(after));
  }
  return above;
}

/// For headings typed over the middle of their groups: a group ends where a turn comes again.
std::vector<const CountColumn*> spread_round(const std::vector<CountColumn>& headings,
                                             const std::vector<CountColumn>& columns) {
  std::vector<const CountColumn*> above;
  std::set<std::string> seen;
  std::size_t group = 0;
  for (const CountColumn& column : columns) {
    if (column.label.swing && !seen.insert(column.heading).second) {
      seen = {column.heading};
      if (++group == headings.size() || headings[group].index < column.index ||
          headings[group - 1].index >= column.index) {
        return std::vector<const CountColumn*>(columns.size());
      }
    }
    above.push_back(&headings[group]);
  }
  const bool spare = group + 1 < headings.size() && headings[group + 1].label.from;
  return spare ? std::vector<const CountColumn*>(columns.size()) : above;
}

void apply_headings(const std::vector<CountColumn>& headings, std::vector<CountColumn>& columns) {
  const auto turn = std::ranges::find_if(columns, [](const CountColumn& one) { return one.label.swing.has_value(); });
  const bool centred = turn != columns.end() && !turn->label.from && turn->index < headings.front().index;
  const auto above = centred ? spread_round(headings, columns) : spread_right(headings, columns);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (above[i] == nullptr) continue;
    Label& label = columns[i].label;
    label.add(above[i]->label);
    label.total = label.total || above[i]->label.total;
    label.statistic = label.statistic || above[i]->label.statistic;
  }
}

}  // namespace

std::size_t add_headings(const Table& table, std::size_t bottom, std::vector<CountColumn>& columns) {
  std::size_t top = bottom;
  std::vector<CountColumn> nearer;
  while (top > 0 && bottom - top < most_heading_rows) {
    const std::vector<CountColumn> headings = headings_in(table.rows[top - 1], columns.front().index);
    const bool understood = std::ranges::all_of(headings, [](const auto& one) { return one.label.understood; });
    const bool lined_up = std::ranges::includes(nearer, headings, {}, &CountColumn::index, &CountColumn::index);
    const bool needed = std::ranges::none_of(columns, [](const auto& one) { return one.label.from.has_value(); });
    const bool sides = std::ranges::any_of(headings, [](const auto& one) { return one.label.from.has_value(); });
    if (headings.empty() || !(understood || lined_up || (needed && (sides || nearer.empty())))) break;
    apply_headings(headings, columns);
    nearer = headings;
    --top;
  }
  return top;
}

}  // namespace lanefree::import::counts
