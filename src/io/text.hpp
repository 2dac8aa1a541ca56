#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace lanefree {

/// A file's bytes as UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// Windows-1252 is read too where the text looks Western. Any other legacy code page would be a guess, so it is an
/// InputError that names `source` and the line. `drop_comments` runs first, since a comment's code page does not
/// matter.
std::string decode_text(std::string_view bytes, std::string_view source,
                        const std::function<void(std::string&)>& drop_comments = {});

struct GuessedText {
  std::string text;
  std::string code_page;  ///< empty if the file is in Unicode
};

/// As decode_text, but takes the likeliest code page, for a reader that can tell the user so. Errors name no file.
GuessedText guess_text(std::string_view bytes);

/// The line, from 1, that an offset lies on.
std::size_t line_at(std::string_view text, std::size_t offset);

/// The text of a line, counted from 1.
std::string_view line_text(std::string_view text, std::size_t line);

std::string_view trimmed(std::string_view text);

/// Why a file's format_version cannot be read; empty if it can.
std::string format_version_fault(double version);

}  // namespace lanefree
