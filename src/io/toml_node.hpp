#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace lanefree {

/// A TOML value that remembers where it came from.
struct TomlNode {
  enum class Kind { table, list, number, flag, text, date };
  Kind kind = Kind::table;
  std::string key;              ///< in its table
  double number = 0.0;          ///< 0 or 1 for a flag
  std::string text;             ///< of text; for a number, flag or date, how TOML writes it
  std::vector<TomlNode> items;  ///< of a list, or of a table in the file's order
  std::size_t line = 0;
  std::string override_text;  ///< the "KEY=VALUE" that put it here; empty if the file did

  TomlNode* find(std::string_view name);
  const TomlNode* find(std::string_view name) const;

  /// The value on one line, for messages; empty for a table.
  std::string shown() const;
};

/// Decodes and parses a file's bytes. Throws InputError, naming `source` and the line.
TomlNode parse_toml(std::string_view bytes, std::string_view source);

/// The shortest text that reads back as the same float.
std::string toml_float(double number);

}  // namespace lanefree
