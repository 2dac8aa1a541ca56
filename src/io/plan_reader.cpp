#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <optional>
#include <sstream>

#include "base/files.hpp"
#include "base/wording.hpp"
#include "io/plan_text.hpp"
#include "io/text.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"

namespace lanefree {
namespace {

constexpr std::size_t deepest_json = 100;
constexpr std::size_t most_plan_values = 20'000'000;
constexpr std::size_t most_plan_tracks = 100'000;

enum class JsonKind { object, list, number, text, other };

/// What a value is, by where it stands in the plan.
enum class Role {
  plan,
  version,
  crossing_time,
  tracks,
  track,
  id,
  type,
  from,
  to,
  times,
  time,
  controls,
  control,
  control_part,
  states,
  state,
  state_part,
  kerbs,
  kerb,
  corner,
  corner_part,
  extra
};

struct RoleRule {
  Role role;
  Role parent;
  std::string_view key;  ///< empty for the entries of a list
  JsonKind kind;
  std::string_view what;
  bool required = false;
};

constexpr std::array<RoleRule, 20> role_rules = {{
    {Role::version, Role::plan, "format_version", JsonKind::number, "a whole number"},
    {Role::crossing_time, Role::plan, "crossing_time", JsonKind::number, "a number of seconds", true},
    {Role::tracks, Role::plan, "vehicles", JsonKind::list, "a list of vehicles", true},
    {Role::track, Role::tracks, "", JsonKind::object, "an object with id, times and controls"},
    {Role::id, Role::track, "id", JsonKind::text, "text in quotes", true},
    {Role::type, Role::track, "type", JsonKind::text, "a type's name in quotes"},
    {Role::from, Role::track, "from", JsonKind::text, "a leg's name in quotes"},
    {Role::to, Role::track, "to", JsonKind::text, "a leg's name in quotes"},
    {Role::times, Role::track, "times", JsonKind::list, "a list of times", true},
    {Role::time, Role::times, "", JsonKind::number, "a number of seconds"},
    {Role::controls, Role::track, "controls", JsonKind::list, "a list of [acceleration, steering]", true},
    {Role::control, Role::controls, "", JsonKind::list, "two numbers, [acceleration, steering]"},
    {Role::control_part, Role::control, "", JsonKind::number, "a number"},
    {Role::states, Role::track, "states", JsonKind::list, ""},
    {Role::state, Role::states, "", JsonKind::list, ""},
    {Role::state_part, Role::state, "", JsonKind::number, ""},
    {Role::kerbs, Role::plan, "kerbs", JsonKind::list, "a list of polygons"},
    {Role::kerb, Role::kerbs, "", JsonKind::list, "a list of corners, each [x, y]"},
    {Role::corner, Role::kerb, "", JsonKind::list, "two numbers, [x, y]"},
    {Role::corner_part, Role::corner, "", JsonKind::number, "a number"},
}};

/// Builds a plan as the parser goes, so that errors have a line and keys that are not ours cost no memory.
class PlanReader : public nlohmann::json_sax<nlohmann::json> {
 public:
  PlanReader(const std::string& text, std::string_view source) : text_(text), source_(source), stream_(text) {}

  Plan read() {
    nlohmann::json::sax_parse(stream_, this);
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
    const auto offset = static_cast<std::size_t>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    return fmt::format("{}:{}: {}{}{}: {}", source_, line_at(text_, offset - 1), path(), shown.empty() ? "" : " = ",
                       excerpt(shown), reason);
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

  bool value(JsonKind kind, double number, const std::string& text) {
    const Role role = role_of(kind, number, text);
    if (++values_ > most_plan_values || plan_.vehicles.size() > most_plan_tracks || open_.size() > deepest_json) {
      throw InputError(
          located("", fmt::format("a plan may have at most {} vehicles, {} values and {} levels of nesting",
                                  most_plan_tracks, most_plan_values, deepest_json)));
    }
    if (role == Role::version && !format_version_fault(number).empty()) {
      throw InputError(located(fmt::format("{}", number), format_version_fault(number)));
    }
    if (role == Role::crossing_time) plan_.crossing_time = number;
    if (role == Role::track) plan_.vehicles.emplace_back();
    if (role == Role::track) states_usable_ = true;
    if (role == Role::id) plan_.vehicles.back().id = text;
    if (role == Role::type) plan_.vehicles.back().type = text;
    if (role == Role::from) plan_.vehicles.back().way.from = text;
    if (role == Role::to) plan_.vehicles.back().way.to = text;
    if (role == Role::kerb) plan_.kerbs.emplace_back();
    if (role == Role::time) plan_.vehicles.back().times.push_back(number);
    if (role == Role::control || role == Role::state || role == Role::corner) parts_.clear();
    if (role == Role::control_part || role == Role::state_part || role == Role::corner_part) parts_.push_back(number);
    if (kind == JsonKind::object || kind == JsonKind::list) open_.push_back({role, kind == JsonKind::list});
    return true;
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

  const std::string& text_;
  std::string_view source_;
  std::istringstream stream_;
  Plan plan_;
  std::vector<Open> open_;
  std::vector<double> parts_;
  std::size_t values_ = 0;
  bool states_usable_ = true;
  std::optional<std::string> first_error_;
};

}  // namespace

Plan parse_plan(std::string_view bytes, std::string_view source) {
  return PlanReader(decode_text(bytes, source), source).read();
}

Plan load_plan(const std::filesystem::path& path) { return parse_plan(read_file(path), path.string()); }

}  // namespace lanefree
