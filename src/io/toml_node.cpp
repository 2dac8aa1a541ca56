#include "io/toml_node.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/wording.hpp"
#include "io/text.hpp"
#include "lanefree/error.hpp"

namespace lanefree {
namespace {

constexpr std::size_t largest_toml_mib = 4;
constexpr int deepest_toml = 16;

/// The offset of the last quote of the string that opens at `start`, or of the end of its line if it is left open.
std::size_t string_end(std::string_view text, std::size_t start) {
  const char quote = text[start];
  const std::string triple(3, quote);
  const std::string_view closing = text.substr(start, text.substr(start, 3) == triple ? 3 : 1);
  for (std::size_t at = start + closing.size(); at < text.size(); ++at) {
    if (text[at] == '\\' && quote == '"') {
      ++at;
    } else if (closing.size() == 1 && (text[at] == quote || text[at] == '\n')) {
      return at;
    } else if (text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(quote, at), text.size()) - 1;
    }
  }
  return text.size();
}

/// Calls `visit` with the offset of each byte outside strings.
template <typename Visit>
void outside_strings(const std::string& text, const Visit& visit) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"' || text[at] == '\'') {
      at = string_end(text, at);
    } else {
      visit(at);
    }
  }
}

void blank_comments(std::string& text) {
  outside_strings(text, [&](std::size_t at) {
    if (text[at] != '#') return;
    for (; at < text.size() && text[at] != '\n'; ++at) text[at] = ' ';
  });
}

/// Spreadsheets write TRUE and Python writes True, where TOML wants true.
void lower_keywords(std::string& text) {
  outside_strings(text, [&](std::size_t at) {
    if (text[at] != '=') return;
    const std::size_t start = std::min(text.find_first_not_of(" \t", at + 1), text.size());
    const std::string_view head = std::string_view(text).substr(start, 6);
    const std::string word = lower_case(head.substr(0, head.find_first_of(" \t\n,}")));
    if (word == "true" || word == "false" || word == "inf") text.replace(start, word.size(), word);
  });
}

/// The parser recurses once for each part of a dotted key, with no limit of its own.
void check_nesting(const std::string& text, std::string_view source) {
  int dots = 0;
  int brackets = 0;
  outside_strings(text, [&](std::size_t at) {
    const char letter = text[at];
    dots = letter == '\n' || letter == ',' || letter == '=' ? 0 : dots + (letter == '.' ? 1 : 0);
    if (letter == '[' || letter == '{') ++brackets;
    if (letter == ']' || letter == '}') --brackets;
    if (std::max(dots, brackets) > deepest_toml) {
      throw InputError(
          fmt::format("{}:{}: nested deeper than the limit of {} levels", source, line_at(text, at), deepest_toml));
    }
  });
}

std::string_view syntax_hint(std::string_view line) {
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  if (has("\u201c") || has("\u201d") || has("\u2018") || has("\u2019")) return "; use straight quotes";
  if (has("\u2212") || has("\u2013")) return "; use a plain minus sign";
  if (has("\u00a0")) return "; use a plain space in place of the no-break space";
  if (has(",") && has("=") && !has("[") && !has("{")) return "; write numbers with a decimal point and no commas";
  if (line.starts_with('{') || line.starts_with('<')) return "; a scenario is a TOML file";
  return "";
}

TomlNode from_library(const toml::node& value, std::string_view key) {
  using Kind = TomlNode::Kind;
  TomlNode node{.key = std::string(key), .line = value.source().begin.line};
  const auto set = [&](Kind kind, double number, std::string text) {
    node.kind = kind;
    node.number = number;
    node.text = std::move(text);
  };
  if (const auto* table = value.as_table()) {
    // The library sorts keys by name, and the order of legs and movements is the user's.
    std::vector<std::pair<std::string_view, const toml::node*>> items;
    for (const auto& [name, item] : *table) items.emplace_back(name.str(), &item);
    std::ranges::stable_sort(items, {}, [](const auto& item) {
      return std::pair(item.second->source().begin.line, item.second->source().begin.column);
    });
    for (const auto& [name, item] : items) node.items.push_back(from_library(*item, name));
  } else if (const auto* list = value.as_array()) {
    node.kind = Kind::list;
    for (const toml::node& item : *list) node.items.push_back(from_library(item, ""));
  } else if (const auto* whole = value.as_integer()) {
    set(Kind::number, static_cast<double>(whole->get()), std::to_string(whole->get()));
  } else if (const auto* real = value.as_floating_point()) {
    set(Kind::number, real->get(), toml_float(real->get()));
  } else if (const auto* flag = value.as_boolean()) {
    set(Kind::flag, flag->get() ? 1 : 0, flag->get() ? "true" : "false");
  } else if (const auto* text = value.as_string()) {
    set(Kind::text, 0, text->get());
  } else {
    set(Kind::date, 0, "a date or time");
  }
  return node;
}

}  // namespace

const TomlNode* TomlNode::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &TomlNode::key);
  return kind == Kind::table && found != items.end() ? &*found : nullptr;
}

TomlNode* TomlNode::find(std::string_view name) { return const_cast<TomlNode*>(std::as_const(*this).find(name)); }

std::string TomlNode::shown() const {
  if (kind != Kind::list) return kind == Kind::text ? in_quotes(text) : text;
  std::string list;
  for (const TomlNode& item : items)
    list += (list.empty() ? "" : ", ") + (item.kind == Kind::table ? "{...}" : item.shown());
  return '[' + list + ']';
}

TomlNode parse_toml(std::string_view bytes, std::string_view source) {
  if (bytes.size() > largest_toml_mib << 20U) {
    throw InputError(fmt::format("{}: the file is over the limit of {} MiB for a scenario", source, largest_toml_mib));
  }
  std::string text = decode_text(bytes, source, blank_comments);
  lower_keywords(text);
  check_nesting(text, source);
  try {
    return from_library(toml::parse(text), "");
  } catch (const toml::parse_error& error) {
    const std::size_t number = error.source().begin.line;
    const std::string_view line = trimmed(line_text(text, number));
    throw InputError(fmt::format("{}:{}: {}{}not valid TOML ({}){}", source, number, excerpt(line),
                                 line.empty() ? "" : ": ", excerpt(error.description()), syntax_hint(line)));
  }
}

std::string toml_float(double number) {
  const std::string text = fmt::format("{}", number);
  return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
}

}  // namespace lanefree
