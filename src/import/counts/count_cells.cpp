#include "import/counts/count_cells.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/wording.hpp"
#include "import/counts/cells.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

constexpr double largest_count = 1e7;

char decimal_mark_in(const Block& block) {
  if (block.table->separator == 0) return '.';
  std::vector<std::string_view> cells;
  for (const TableRow* row : block.rows) {
    for (const CountColumn& column : block.layout->counts) {
      if (column.index >= row->cells.size()) break;
      cells.push_back((*row)[column.index]);
    }
  }
  return decimal_mark_of(cells);
}

}  // namespace

CountCells::CountCells(const Block& block, Remarks& remarks)
    : block_(block), remarks_(remarks), decimal_(decimal_mark_in(block)) {}

std::optional<double> CountCells::value(const TableRow& row, std::size_t column, const Movement& movement) const {
  const std::string_view cell = row[column];
  if (cell.empty() || is_missing(cell)) return std::nullopt;
  // Between commas, a quoted "1,234" has its thousands grouped.
  const bool grouped = decimal_ == 0 && block_.table->separator == ',' && cell.find(',') != std::string_view::npos;
  const auto value = number_in(cell, grouped ? '.' : decimal_);
  if (value && *value >= 0 && *value <= largest_count) return value;
  const std::string_view fault = !value && number_in(cell)
                                     ? "could have decimals or grouped thousands; write it with no grouping"
                                     : "is not a number of vehicles; write a count from 0 up, or * if it is missing";
  throw InputError(fmt::format("{}, column {}: {} for {} {}", block_.table->place(row), column_name(column),
                               in_quotes(cell), movement.name(), fault));
}

void CountCells::add_to_sums(std::size_t column, double value) {
  sums_[column].recent += value;
  sums_[column].all += value;
}

void CountCells::check_totals(const TableRow& row) {
  if (block_.layout->column(Role::id) || block_.layout->column(Role::name)) return;  // they may sum other junctions too
  std::vector<std::string> faults;
  for (auto& [column, sums] : sums_) {
    if (column >= row.cells.size()) break;
    const auto total = number_in(row[column], decimal_);
    if (total && std::abs(*total - sums.recent) > 0.5 && std::abs(*total - sums.all) > 0.5) {
      faults.push_back(fmt::format("column {} says {} for {}", column_name(column), *total, volume_text(sums.recent)));
    }
    sums.recent = 0;
  }
  if (faults.empty()) return;
  remarks_.warn(fmt::format("the totals at {} are not the sums of the rows above, which are what is used: {}",
                            block_.table->place(row), some_of(faults, 3)));
}

void CountCells::check_unread(const TableRow& row) {
  const Layout& layout = *block_.layout;
  for (const CountColumn& column : layout.unread) {
    if (column.index >= row.cells.size()) break;
    if (number_in(row[column.index]).value_or(0) == 0 || !warned_.insert(column.index).second) continue;
    remarks_.warn(fmt::format("column {} ({}) names no movement, and is left out", column_name(column.index),
                              in_quotes(column.heading)));
  }
  if (row.cells.size() > layout.width && number_in(row.cells.back()) && warned_.insert(layout.width).second) {
    remarks_.warn(fmt::format("{} has more numbers than there are headings; check that its cells line up with them",
                              block_.table->place(row)));
  }
}

}  // namespace lanefree::import::counts
