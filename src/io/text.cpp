#include "io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>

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

constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
constexpr std::string_view not_text = "not a text file, or a damaged one; save it as plain text in UTF-8";
constexpr const char* western = "Windows-1252";

/// With "\n" line ends: in UTF-8, or still in a legacy code page. Nothing if it is not text.
std::optional<std::string> narrow_text(std::string_view bytes) {
  const char* encoding = encoding_of(bytes);
  const bool wide = std::string_view(encoding) != "UTF-8";
  std::string text = wide ? convert_text(bytes, encoding, "UTF-8") : std::string(bytes);
  if ((wide && !bytes.empty()) || text.find('\0') != std::string::npos) return std::nullopt;
  if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(text);
  return text;
}

/// The offset of the first byte that is not UTF-8, or the size.
std::size_t end_of_utf8(std::string_view text) {
  std::string_view rest = text;
  convert_text(rest, "UTF-8", "UTF-16LE");  // only valid UTF-8 converts
  return text.size() - rest.size();
}

bool is_past_ascii(char letter) { return (letter & 0x80) != 0; }

/// Beside bytes that are not UTF-8, it shows a mixture, which no code page reads rightly.
bool has_utf8_letter(std::string_view text) {
  const auto starts_one = [](unsigned char lead, unsigned char next) { return lead >= 0xc2 && (next & 0xc0) == 0x80; };
  return std::ranges::adjacent_find(text, starts_one) != text.end();
}

std::optional<std::string> from_code_page(std::string_view text, const std::string& code_page) {
  try {
    std::string converted = convert_text(text, code_page.c_str(), "UTF-8");
    if (text.empty()) return converted;
  } catch (const EnvironmentError&) {  // uchardet knows some code pages that iconv does not
    return std::nullopt;
  }
  return std::nullopt;
}

/// The detector goes by the statistics of a language, so it is shown only the lines that are not ASCII.
std::string detected_code_page(std::string_view text) {
  std::string sample;
  for (std::size_t start = 0; start < text.size() && sample.size() < 65536;) {
    const std::string_view line = text.substr(start, std::min(text.find('\n', start) - start, text.size()));
    if (std::ranges::any_of(line, is_past_ascii)) sample.append(line.substr(0, 65536)) += '\n';
    start += line.size() + 1;
  }
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

/// A few names are too little for the detector to go by alone. Accented Latin letters stand among ASCII ones, and other
/// scripts come in runs; of the Latin code pages, only Central Europe's is told from the Western one.
std::string likely_code_page(std::string_view text) {
  std::string detected = detected_code_page(text);
  const auto same = [](char letter, bool wanted) { return is_past_ascii(letter) == wanted; };
  if (std::search_n(text.begin(), text.end(), 3, true, same) != text.end()) return detected;
  const bool central = detected == "WINDOWS-1250" || detected == "ISO-8859-2";
  return central && from_code_page(text, "Windows-1250") != from_code_page(text, western) ? "Windows-1250" : western;
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view source,
                        const std::function<void(std::string&)>& drop_comments) {
  auto text = narrow_text(bytes);
  if (!text) throw InputError(fmt::format("{}: {}", source, not_text));
  if (drop_comments) drop_comments(*text);
  const std::size_t fault = end_of_utf8(*text);
  if (fault == text->size()) return std::move(*text);

  if (!bytes.starts_with(byte_order_mark) && !has_utf8_letter(*text) && likely_code_page(*text) == western) {
    if (auto converted = from_code_page(*text, western)) return std::move(*converted);
  }
  throw InputError(
      fmt::format("{}:{}: byte 0x{:02X} is not UTF-8: the file seems to be in a legacy code page, or in a mixture of "
                  "encodings; save it with the encoding UTF-8",
                  source, line_at(*text, fault), static_cast<unsigned char>((*text)[fault])));
}

GuessedText guess_text(std::string_view bytes) {
  auto text = narrow_text(bytes);
  if (!text) throw InputError(std::string(not_text));
  if (end_of_utf8(*text) == text->size()) return {std::move(*text), ""};
  for (const std::string& code_page : {likely_code_page(*text), std::string(western)}) {
    if (auto converted = code_page.empty() ? std::nullopt : from_code_page(*text, code_page))
      return {std::move(*converted), code_page};
  }
  return {from_code_page(*text, "ISO-8859-1").value_or(""), "ISO-8859-1"};  // which has a letter for every byte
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
