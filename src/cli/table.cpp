#include "cli/table.hpp"

#include <algorithm>

namespace lanefree::cli {
namespace {

std::size_t printed_width(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xc0U) != 0x80U; });  // UTF-8
}

}  // namespace

std::string format_table(const std::vector<Row>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const Row& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) widths.at(k) = std::max(widths.at(k), printed_width(row[k]));
  }
  std::string text;
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const std::size_t padding = widths[k] - printed_width(row[k]);
      const std::size_t before = alignment[k] == 'r' ? padding : 0;
      line.append(before, ' ').append(row[k]).append(padding - before + 2, ' ');
    }
    text.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
  }
  return text;
}

}  // namespace lanefree::cli
