#include "io/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "lanefree/error.hpp"

namespace lanefree {
namespace {

bool is_finite_number(std::string_view text) {
  double value = 0.0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(value);
}

bool looks_like_formula(std::string_view text) {
  // Spreadsheets skip leading white space before they decide.
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos &&
         !is_finite_number(text);
}

/// Appends what is inside the quotes that open at `at`, and returns the offset after them.
std::size_t read_quoted(std::string_view text, std::size_t at, std::size_t line, std::string& cell) {
  while (true) {
    const std::size_t close = text.find('"', at + 1);
    if (close == std::string_view::npos) throw InputError(fmt::format("line {}: a quote is never closed", line));
    cell += text.substr(at + 1, close - at - 1);
    at = close + 1;
    if (at == text.size() || text[at] != '"') return at;
    cell += '"';
  }
}

}  // namespace

std::string csv_cell(std::string_view text) {
  std::string cell = looks_like_formula(text) ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  // Semicolons and tabs separate cells in some locales.
  return text.find_first_of(",;\"\t\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::string csv_row(const std::vector<std::string>& cells) {
  std::string row;
  for (const std::string& cell : cells) {
    if (&cell != &cells.front()) row += ',';
    row += csv_cell(cell);
  }
  return row + '\n';
}

void read_csv(std::string_view text, char separator,
              const std::function<void(std::size_t line, std::size_t column, std::string_view cell)>& visit) {
  std::size_t line = 1;
  std::size_t lines_in_row = 1;
  std::size_t column = 0;
  std::string cell;
  for (std::size_t at = 0; at < text.size(); ++at) {
    cell.clear();
    const std::size_t first = text.find_first_not_of(' ', at);
    if (first != std::string_view::npos && text[first] == '"') at = read_quoted(text, first, line, cell);
    lines_in_row += std::ranges::count(cell, '\n');
    for (; at < text.size() && text[at] != separator && text[at] != '\n'; ++at) cell += text[at];
    visit(line, column++, cell);
    if (at < text.size() && text[at] == separator) continue;
    line += std::exchange(lines_in_row, 1);
    column = 0;
  }
}

}  // namespace lanefree
