#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lanefree::cli {

using Row = std::vector<std::string>;

/// Lines of aligned columns. `alignment` has 'l' or 'r' for each column; rows may be shorter.
std::string format_table(const std::vector<Row>& rows, std::string_view alignment);

}  // namespace lanefree::cli
