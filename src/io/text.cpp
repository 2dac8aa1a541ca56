#include "io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "lanefree/error.hpp"
#include "lanefree/version.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

/// By the byte-order mark, or else by the zero bytes round a first letter in ASCII.
const char* encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  const auto zero = [&](std::size_t at) { return at < bytes.size() && bytes[at] == '\0'; };
  if (zero(0) && zero(1)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe"sv) || zero(1)) return zero(2) && zero(3) ? "UTF-32LE" : "UTF-16LE";
  if (bytes.starts_with("\xfe\xff"sv) || zero(0)) return "UTF-16BE";
  return "UTF-8";
}

/// Converts as much as is valid, and leaves the rest in `bytes`.
std::string convert_text(std::string_view& bytes, const char* from, const char* to) {
  iconv_t converter = ::iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw EnvironmentError(fmt::format("this system cannot convert text from {} to {}", from, to));
  }
  std::string text;
  std::array<char, 65536> block{};
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  for (std::size_t before = in_left + 1; in_left > 0 && in_left < before;) {
    before = in_left;
    char* out = block.data();
    std::size_t out_left = block.size();
    ::iconv(converter, &in, &in_left, &out, &out_left);
    text.append(block.data(), out);
  }
  ::iconv_close(converter);
  bytes.remove_prefix(bytes.size() - in_left);
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[size++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(size);
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view source,
                        const std::function<void(std::string&)>& drop_comments) {
  const char* encoding = encoding_of(bytes);
  const bool wide = std::string_view(encoding) != "UTF-8";
  std::string text = wide ? convert_text(bytes, encoding, "UTF-8") : std::string(bytes);
  if ((wide && !bytes.empty()) || text.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: not a text file, or a damaged one; save it as plain text in UTF-8", source));
  }
  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(text);
  if (drop_comments) drop_comments(text);

  std::string_view rest = text;
  convert_text(rest, "UTF-8", "UTF-16LE");  // only valid UTF-8 converts
  if (!rest.empty()) {
    throw InputError(fmt::format(
        "{}:{}: byte 0x{:02X} is not UTF-8: the file seems to be in a legacy code page such as Windows-1252; save it "
        "with the encoding UTF-8",
        source, line_at(text, text.size() - rest.size()), static_cast<unsigned char>(rest.front())));
  }
  return text;
}

std::size_t line_at(std::string_view text, std::size_t offset) {
  return 1 + std::ranges::count(text.substr(0, offset), '\n');
}

std::string_view line_text(std::string_view text, std::size_t line) {
  for (; line > 1; --line) text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  return text.substr(0, text.find('\n'));
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

std::string format_version_fault(double version) {
  if (version == limits::format_version) return "";
  if (version > limits::format_version && version == std::floor(version)) {
    return fmt::format("the file is from a newer release; lanefree {} reads format_version {}", lanefree::version(),
                       limits::format_version);
  }
  return fmt::format("must be the number {}", limits::format_version);
}

}  // namespace lanefree
