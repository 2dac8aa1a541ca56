#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace lanefree {

/// One cell, quoted as RFC 4180 asks. Text that a spreadsheet would run as a formula gets a leading apostrophe;
/// a number such as "-1.5" is left alone.
std::string csv_cell(std::string_view text);

/// The cells, each through csv_cell, as one line with its line feed.
std::string csv_row(const std::vector<std::string>& cells);

/// Calls `visit` with the line (from 1) on which each cell's row starts, its column (from 0) and its text, unquoted.
/// Lines end in "\n". Throws InputError for a quote that is never closed.
void read_csv(std::string_view text, char separator,
              const std::function<void(std::size_t line, std::size_t column, std::string_view cell)>& visit);

}  // namespace lanefree
