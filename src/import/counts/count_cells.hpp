#pragma once

#include <map>
#include <optional>

#include "import/counts/blocks.hpp"
#include "import/counts/survey.hpp"

namespace lanefree::import::counts {

/// Reads the numbers of one block, and checks them against its totals and its header.
class CountCells {
 public:
  CountCells(const Block& block, Remarks& remarks);

  /// None if it is marked as missing. Throws InputError, with the place, unless it is a number of vehicles.
  std::optional<double> value(const TableRow& row, std::size_t column, const Movement& movement) const;

  void add_to_sums(std::size_t column, double value);

  /// Warns unless each total is the sum of the rows since the last one, or of all.
  void check_totals(const TableRow& row);

  /// Warns of numbers in columns that are not read.
  void check_unread(const TableRow& row);

 private:
  struct Sums {
    double recent = 0.0;
    double all = 0.0;
  };

  const Block& block_;
  Remarks& remarks_;
  char decimal_;
  std::map<std::size_t, Sums> sums_;  ///< by column
  std::set<std::size_t> warned_;      ///< columns
};

}  // namespace lanefree::import::counts
