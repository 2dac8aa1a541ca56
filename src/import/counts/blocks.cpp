#include "import/counts/blocks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "import/counts/cells.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

enum class RowKind { counts, remark, other_header };

RowKind kind_of(const TableRow& row, const Layout& layout) {
  if (layout.column(Role::record)) return row.cells.size() > 1 ? RowKind::counts : RowKind::remark;
  std::size_t texts = 0;
  for (const CountColumn& column : layout.counts) {
    if (column.index >= row.cells.size()) break;
    const std::string_view cell = row[column.index];
    if (number_in(cell) || is_missing(cell)) return RowKind::counts;
    texts += cell.empty() || starts_with_digit(cell) ? 0 : 1;
  }
  const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
  if (starts_with_digit(*first) && (row.cells.size() > 1 || moment_in(*first))) return RowKind::counts;
  if (texts >= 2) return RowKind::other_header;
  if (layout.wide) return RowKind::remark;
  return first + 1 == row.cells.end() && !label_in(*first).swing ? RowKind::remark : RowKind::counts;
}

/// A merged cell, or one left empty for "the same again", has its text only in the first row.
void carry_down(const TableRow& above, TableRow& row, const Layout& layout) {
  const bool same_junction = layout.cell(row, Role::id).empty() && layout.cell(row, Role::name).empty();
  for (const auto& [role, index] : layout.roles) {
    const bool names_junction = role == Role::id || role == Role::name;
    const bool groups_rows = role == Role::time || role == Role::end ||
                             ((role == Role::approach || role == Role::direction) && layout.column(Role::movement));
    const bool carried = names_junction ? same_junction : role == Role::date || (groups_rows && !layout.wide);
    if (carried && index < row.cells.size() && row.cells[index].empty()) row.cells[index] = above[index];
  }
}

class BlockFinder {
 public:
  BlockFinder(Table& table, Blocks& found) : table_(table), found_(found), titles_(table.sheet) {}

  void find(std::vector<Layout> layouts) {
    found_.has_header = found_.has_header || !layouts.empty();
    auto next = layouts.begin();
    for (std::size_t index = 0; index < table_.rows.size() && !layouts.empty(); ++index) {
      if (next != layouts.end() && index >= next->top) {
        index = next->bottom;
        layout_ = std::make_shared<const Layout>(std::move(*next++));
        above_ = nullptr;
        open_ = lost_ = false;
      } else {
        read(table_.rows[index]);
      }
    }
    if (layouts.empty() && std::ranges::count_if(table_.rows, has_numbers) >= 4) {
      found_.strays.push_back(table_.place(*std::ranges::find_if(table_.rows, has_numbers)));
    }
  }

 private:
  static bool has_numbers(const TableRow& row) {
    return std::ranges::count_if(row.cells, [](const std::string& cell) { return number_in(cell).has_value(); }) >= 3;
  }

  void read(TableRow& row) {
    if (row[0].starts_with('[') && row[0].ends_with(']')) layout_.reset();  // a section of UTDF
    const bool records = layout_ && layout_->column(Role::record);
    if (!records && titles_.read(row, above_ != nullptr && layout_ && layout_->column(Role::time))) {
      open_ = false;
    } else if (layout_) {
      const RowKind kind = kind_of(row, *layout_);
      if (kind == RowKind::counts) add(row);
      lost_ = kind == RowKind::other_header && above_ != nullptr;
      if (lost_) layout_.reset();
    } else if (lost_ && has_numbers(row)) {
      found_.strays.push_back(table_.place(row));
      lost_ = false;
    }
  }

  void add(TableRow& row) {
    if (!open_) found_.blocks.push_back({&table_, layout_, titles_, {}});
    if (found_.blocks.size() > most_headers) {
      throw InputError(fmt::format("over the limit of {} tables in a file of counts", most_headers));
    }
    open_ = true;
    if (above_ != nullptr) carry_down(*above_, row, *layout_);
    found_.blocks.back().rows.push_back(&row);
    above_ = &row;
  }

  Table& table_;
  Blocks& found_;
  Titles titles_;
  std::shared_ptr<const Layout> layout_;
  const TableRow* above_ = nullptr;  ///< the last row of counts under this header
  bool open_ = false;                ///< the last block takes the next row
  bool lost_ = false;                ///< under a header that we do not know
};

}  // namespace

Blocks find_blocks(std::vector<Table>& tables) {
  Blocks found;
  std::size_t cells_left = most_header_cells;
  for (Table& table : tables) BlockFinder(table, found).find(find_layouts(table, cells_left));
  return found;
}

}  // namespace lanefree::import::counts
