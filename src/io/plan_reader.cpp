#include <fmt/core.h>

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

#include "base/files.hpp"
#include "base/wording.hpp"
#include "io/plan_limits.hpp"
#include "io/plan_roles.hpp"
#include "io/plan_text.hpp"
#include "io/text.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"

namespace lanefree {
namespace plan_file {
namespace {

constexpr std::size_t deepest_json = 100;
constexpr std::size_t longest_token_mib = 4;

/// Hands out a text one window at a time. The parser holds on to all that it has read since the last number or string
/// began, and an error quotes it several times over, so a whole window in which none ends is refused.
class TextWindows : public std::streambuf {
 public:
  TextWindows(std::string& text, std::string_view source) : text_(text), source_(source) {
    setg(text.data(), text.data(), text.data());
  }

  std::size_t offset() const { return gptr() - eback(); }
  void note_token() { token_seen_ = true; }

 protected:
  int_type underflow() override {
    if (offset() == text_.size()) return traits_type::eof();
    if (!std::exchange(token_seen_, false)) {
      throw InputError(fmt::format("{}:{}: one text, number or blank stretch is over the limit of {} MiB", source_,
                                   line_at(text_, offset()), longest_token_mib));
    }
    setg(eback(), gptr(), gptr() + std::min(text_.size() - offset(), longest_token_mib << 20U));
    return traits_type::to_int_type(*gptr());
  }

 private:
  const std::string& text_;
  std::string_view source_;
  bool token_seen_ = true;
};

/// Builds a plan as the parser goes, so that errors have a line and keys that are not ours cost no memory.
class PlanReader : public nlohmann::json_sax<nlohmann::json> {
 public:
  PlanReader(std::string text, std::string_view source)
      : text_(std::move(text)), source_(source), windows_(text_, source) {}

  Plan read() {
    std::istream stream(&windows_);
    nlohmann::json::sax_parse(stream, this);
    if (first_error_) throw InputError(*first_error_);
    return std::move(plan_);
  }

  bool null() override { return value(JsonKind::other, 0, "null"); }
  bool boolean(bool flag) override { return value(JsonKind::other, 0, flag ? "true" : "false"); }
  bool number_integer(number_integer_t number) override { return value(JsonKind::number, number, ""); }
  bool number_unsigned(number_unsigned_t number) override { return value(JsonKind::number, number, ""); }
  bool number_float(double number, const std::string&) override { return value(JsonKind::number, number, ""); }
  bool string(std::string& text) override { return value(JsonKind::text, 0, text); }
  bool binary(binary_t&) override { return true; }
  bool start_object(std::size_t) override { return value(JsonKind::object, 0, "{...}"); }
  bool start_array(std::size_t) override { return value(JsonKind::list, 0, "[...]"); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(std::string& name) override {
    windows_.note_token();
    open_.back().key = name;
    return true;
  }

  bool parse_error(std::size_t offset, const std::string& token, const nlohmann::json::exception& error) override {
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");
    std::string reason = excerpt(what.substr(dash == std::string_view::npos ? what.find("] ") + 2 : dash + 3));
    if (token.ends_with('N') || token.ends_with('I')) reason = "NaN and Infinity are not allowed";
    throw InputError(fmt::format("{}:{}: {}not valid JSON: {}", source_, line_at(text_, offset - 1),
                                 open_.empty() ? "" : "near " + path() + ": ", reason));
  }

 private:
  /// An object or list that has not ended yet.
  struct Open {
    Role role;
    bool is_list = false;
    std::size_t count = 0;
    std::string key;
    std::vector<Role> seen;
  };

  std::string path() const {
    std::string text;
    for (const Open& open : open_) {
      if (open.count == 0 && open.key.empty()) break;
      text += open.is_list ? fmt::format("[{}]", open.count - 1) : (text.empty() ? "" : ".") + excerpt(open.key);
    }
    return text.empty() ? "the plan" : excerpt(text);
  }

  std::string located(std::string_view shown, std::string_view reason) {
    return fmt::format("{}:{}: {}{}{}: {}", source_, line_at(text_, windows_.offset() - 1), path(),
                       shown.empty() ? "" : " = ", excerpt(shown), reason);
  }

  /// Kept until the end, since a newer format_version further on would explain it better.
  void note_error(std::string_view shown, std::string_view reason) {
    if (!first_error_) first_error_ = located(shown, reason);
  }

  Role role_of(JsonKind kind, double number, const std::string& text) {
    if (open_.empty()) {
      if (kind != JsonKind::object) throw InputError(located("", "must be an object with crossing_time and vehicles"));
      return Role::plan;
    }
    Open& parent = open_.back();
    ++parent.count;
    const auto rule = std::ranges::find_if(
        role_rules, [&](const RoleRule& one) { return one.parent == parent.role && one.key == parent.key; });
    if (rule == role_rules.end()) return Role::extra;
    if (!parent.is_list) {
      if (std::ranges::count(parent.seen, rule->role) > 0) {
        note_error("", "the key is given twice");
        return Role::extra;
      }
      parent.seen.push_back(rule->role);
    }
    if (kind == rule->kind) return rule->role;
    if (rule->what.empty()) {  // states are for readers only, so odd ones are dropped
      states_usable_ = false;
    } else if (!first_error_) {
      const std::string shown = kind == JsonKind::number ? fmt::format("{}", number) : text;
      note_error(kind == JsonKind::text ? in_quotes(shown) : shown, fmt::format("must be {}", rule->what));
    }
    return Role::extra;
  }

  void check_size(std::size_t count, std::size_t most, std::string_view what) {
    if (count > most) throw InputError(located("", fmt::format("a plan may have at most {} {}", most, what)));
  }

  bool value(JsonKind kind, double number, const std::string& text) {
    const Role role = role_of(kind, number, text);
    const bool opens = kind == JsonKind::object || kind == JsonKind::list;
    if (kind == JsonKind::number || kind == JsonKind::text) windows_.note_token();
    check_size(++values_, most_values, "values");
    if (opens) check_size(open_.size() + 1, deepest_json, "levels of nesting");
    if (role == Role::track) check_size(plan_.vehicles.size() + 1, most_tracks, "vehicles");
    if (role == Role::person) check_size(plan_.people.size() + 1, most_tracks, "people");
    if (role == Role::kerb) check_size(plan_.kerbs.size() + 1, most_kerbs, "kerb polygons");
    if (role == Role::version && !format_version_fault(number).empty()) {
      throw InputError(located(fmt::format("{}", number), format_version_fault(number)));
    }
    store(role, number, text);
    if (opens) open_.push_back({role, kind == JsonKind::list});
    return true;
  }

  void store(Role role, double number, const std::string& text) {
    if (role == Role::crossing_time) plan_.crossing_time = number;
    if (role == Role::kerb) plan_.kerbs.emplace_back();
    if (role == Role::track) plan_.vehicles.emplace_back();
    if (role == Role::track) states_usable_ = true;
    if (role == Role::id) plan_.vehicles.back().id = text;
    if (role == Role::type) plan_.vehicles.back().type = text;
    if (role == Role::from) plan_.vehicles.back().way.from = text;
    if (role == Role::to) plan_.vehicles.back().way.to = text;
    if (role == Role::time) plan_.vehicles.back().times.push_back(number);
    if (role == Role::person) plan_.people.emplace_back();
    if (role == Role::person_id) plan_.people.back().id = text;
    if (role == Role::start) plan_.people.back().start = number;
    if (role == Role::end) plan_.people.back().end = number;
    if (role == Role::origin || role == Role::destination) parts_.clear();
    if (role == Role::control || role == Role::state || role == Role::corner) parts_.clear();
    if (role == Role::control_part || role == Role::state_part || role == Role::corner_part) parts_.push_back(number);
  }

  bool close() {
    const Open closed = std::move(open_.back());
    open_.pop_back();
    for (const RoleRule& rule : role_rules) {
      if (first_error_ || rule.parent != closed.role || !rule.required) continue;
      if (std::ranges::count(closed.seen, rule.role) > 0) continue;
      note_error("", fmt::format("the key {} is missing; it must be {}", rule.key, rule.what));
    }
    if (closed.role == Role::control && is_pair("[acceleration, steering]")) {
      plan_.vehicles.back().controls.push_back({parts_[0], parts_[1]});
    }
    if (closed.role == Role::corner && is_pair("[x, y]")) plan_.kerbs.back().push_back({parts_[0], parts_[1]});
    if (closed.role == Role::origin && is_pair("[x, y]")) plan_.people.back().from = {parts_[0], parts_[1]};
    if (closed.role == Role::destination && is_pair("[x, y]")) plan_.people.back().to = {parts_[0], parts_[1]};
    if (closed.role == Role::state) close_state();
    if (closed.role == Role::track) close_track(plan_.vehicles.back());
    return true;
  }

  bool is_pair(std::string_view form) {
    if (parts_.size() == 2) return true;
    if (!first_error_) note_error("", fmt::format("must be two numbers, {}, not {}", form, parts_.size()));
    return false;
  }

  /// Without a state for each time, only a flow's state at entry is of use.
  void close_track(Track& track) const {
    if (states_usable_ && track.states.size() == track.times.size()) return;
    track.states.resize(track.type.empty() || track.states.empty() ? 0 : 1);
  }

  void close_state() {
    states_usable_ = states_usable_ && parts_.size() == 6;
    if (!states_usable_) return;
    plan_.vehicles.back().states.push_back({parts_[0], parts_[1], parts_[2], parts_[3], parts_[4], parts_[5]});
  }

  std::string text_;
  std::string_view source_;
  TextWindows windows_;
  Plan plan_;
  std::vector<Open> open_;
  std::vector<double> parts_;
  std::size_t values_ = 0;
  bool states_usable_ = true;
  std::optional<std::string> first_error_;
};

}  // namespace
}  // namespace plan_file

Plan parse_plan(std::string_view bytes, std::string_view source) {
  return plan_file::PlanReader(decode_text(bytes, source), source).read();
}

Plan load_plan(const std::filesystem::path& path) { return parse_plan(read_file(path), path.string()); }

}  // namespace lanefree
