#include "import/counts/row_label.hpp"

#include "import/counts/cells.hpp"

namespace lanefree::import::counts {
namespace {

/// The part of a cell's label that its column is there to give.
Label label_in_role(Role role, std::string_view cell, Label label) {
  if (role == Role::direction && label.bare && label.from) {
    label.from = opposite(*label.from);
    label.bare = false;
  }
  if (role == Role::exit) {
    // "WB" leaves by the west, and so does "West".
    const bool travel = label.from && !label.bare && key_of(cell).find('b') != std::string::npos;
    const bool diagonal = label.from && *label.from % 2 == 1 && cell.size() == 2;
    const auto side = travel || diagonal ? std::optional(opposite(label.from.value_or(0))) : label.from;
    return {.to = label.to ? label.to : side, .exit = std::string(cell)};
  }
  if (role == Role::approach) {
    label.bare = false;
    if (label.street.empty() && !label.total) label.street = cell;
    if (label.certainty < 5) label.swing.reset();  // an edge may be called "n_t"
  } else if (role == Role::vehicles) {
    const bool other = !label.total && !label.unmotorised;
    return {.vehicles = other ? key_of(cell) : "", .unmotorised = label.unmotorised};
  } else if (!label.from) {
    label.street.clear();
  }
  return label;
}

}  // namespace

RowLabel row_label(const Block& block, const RowTimes& times, const TableRow& row) {
  const Layout& layout = *block.layout;
  const bool has_turns = layout.column(Role::movement) || layout.column(Role::exit);
  RowLabel found;
  for (const auto& [role, index] : layout.roles) {
    const std::string_view cell = row[index];
    const bool describes = role >= Role::movement && role <= Role::vehicles;
    const bool clock = role == Role::date || role == Role::time || role == Role::end;
    if (cell.empty() || !(describes || clock || (role == Role::caption && (layout.wide || !has_turns)))) continue;
    const Label label = label_in(cell);
    const bool sums = role != Role::vehicles && label.total && (label.understood || !describes);
    found.summary = found.summary || sums || (label.statistic && (label.understood || !describes));
    if (times.reads(index)) continue;
    if (role != Role::vehicles) found.caption = joined({found.caption, std::string(cell)}, " ");
    Label part = label_in_role(role, cell, label);
    if (clock) part.period = times.timed() ? "" : lower_case(cell);
    if (describes && !layout.wide) part.period.clear();
    found.label.add(part);
  }
  if (layout.wide) {
    // The columns name the movements, so whatever else tells rows apart is a period.
    const Label& label = found.label;
    const bool is_class = !label.vehicles.empty() || label.unmotorised;
    const std::string period = is_class || times.timed() ? label.period : found.caption;
    found.label = {.vehicles = label.vehicles, .period = period, .unmotorised = label.unmotorised};
  }
  return found;
}

Label count_label(const Block& block, const CountColumn& column, const Label& row, const Label& titles) {
  Label label = column.label;
  if (!label.swing && label.bare && row.from && !row.swing) {  // a matrix, from its rows to its columns
    label = {.to = label.from};
  }
  label.add(row);
  Label shared = titles;
  if (block.layout->wide) shared.certainty = 0;
  label.add(shared);
  return label;
}

}  // namespace lanefree::import::counts
