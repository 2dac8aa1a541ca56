#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "import/counts/layout.hpp"

namespace lanefree::import::counts {

/// What a sheet's name and the lines between its tables say of the counts that follow.
class Titles {
 public:
  explicit Titles(const std::string& sheet_name);

  /// Whether the row is a title line that says something.
  bool read(const TableRow& row, bool inside_timed_table);

  std::string id;
  std::string name;
  std::string sheet;  ///< its name, unless that is a class, a period or a date: it may be the junction's
  std::optional<Date> date;
  std::optional<Seconds> interval;  ///< from "15 Minute Counts"
  bool metric = false;              ///< UTDF's lengths and speeds

  /// A class of vehicles, a period, an approach.
  Label label() const;

 private:
  bool read_entry(std::string_view key, std::string_view value);
  bool read_phrase(std::string_view text, bool inside_timed_table);

  Label of_sheet_;
  Label of_lines_;
  std::string name_key_;
};

/// Rows under one header, with the same titles.
struct Block {
  const Table* table = nullptr;
  std::shared_ptr<const Layout> layout;
  Titles titles;
  std::vector<const TableRow*> rows;
};

struct Blocks {
  std::vector<Block> blocks;
  bool has_header = false;
  std::vector<std::string> strays;  ///< where there are numbers under no header that we know
};

/// The blocks point into the tables. Fills in the junctions, dates and approaches that are written only once.
Blocks find_blocks(std::vector<Table>& tables);

}  // namespace lanefree::import::counts
