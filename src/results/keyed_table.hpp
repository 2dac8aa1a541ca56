#pragma once

#include <string>
#include <vector>

#include "results/json.hpp"

namespace lanefree {

/// A CSV table with some leading columns, and then one for each key of its rows. An interval takes two.
class KeyedTable {
 public:
  KeyedTable(std::vector<std::string> leading, const Json& any_row);

  void add(std::vector<std::string> leading, const Json& row);

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace lanefree
