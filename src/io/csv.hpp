#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lanefree {

/// One cell, quoted as RFC 4180 asks. Text that a spreadsheet would run as a formula gets a leading apostrophe;
/// a number such as "-1.5" is left alone.
std::string csv_cell(std::string_view text);

/// The cells, each through csv_cell, as one line with its line feed.
std::string csv_row(const std::vector<std::string>& cells);

}  // namespace lanefree
