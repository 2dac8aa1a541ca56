#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "import/counts/clock.hpp"
#include "import/counts/label.hpp"
#include "import/counts/table.hpp"

namespace lanefree::import::counts {

/// What a column holds, if not counts.
enum class Role {
  id,
  name,
  record,  ///< UTDF's RECORDNAME
  date,
  time,
  minutes,
  end,
  movement,
  approach,
  direction,  ///< where "North" is the way of travel
  exit,
  vehicles,
  lane,      ///< or any other part of a movement, whose counts add up
  lanes,     ///< how many the movement has
  lane_ids,  ///< which it has: a list, or the first of a range
  last_lane,
  factor,
  caption,  ///< any other before the counts
};

std::optional<Role> role_in(std::string_view heading);

struct CountColumn {
  std::size_t index = 0;
  std::string heading;
  Label label;                   ///< from every row of the header
  std::optional<Moment> moment;  ///< where the times run across
};

/// A header, understood. A count's movement comes from its column, its row, or partly from each.
struct Layout {
  std::size_t top = 0;  ///< the header's first and last index in Table::rows
  std::size_t bottom = 0;
  std::size_t width = 0;  ///< columns
  std::vector<std::pair<Role, std::size_t>> roles;
  std::vector<CountColumn> counts;
  std::vector<CountColumn> unread;  ///< may hold vehicles, but of no movement that we can name
  bool wide = false;                ///< the columns alone name the movements
  bool unmotorised = false;         ///< some columns count pedestrians or bicycles
  std::string time_heading;

  std::optional<std::size_t> column(Role role) const;

  /// Empty if there is no such column.
  std::string_view cell(const TableRow& row, Role role) const;
};

/// Every header in the table, from the top. Making out words is slow, so it stops once `cells_left` have been tried.
std::vector<Layout> find_layouts(const Table& table, std::size_t& cells_left);

/// Adds to each column what the rows above `bottom` say of it, and returns the index of the header's first row.
std::size_t add_headings(const Table& table, std::size_t bottom, std::vector<CountColumn>& columns);

}  // namespace lanefree::import::counts
