#pragma once

#include <array>
#include <string_view>

/// The keys of a plan file, and the kind of value that each must have.
namespace lanefree::plan_file {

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
  people,
  person,
  person_id,
  start,
  end,
  origin,
  destination,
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

inline constexpr std::array<RoleRule, 29> role_rules = {{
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
    {Role::people, Role::plan, "people", JsonKind::list, "a list of people"},
    {Role::person, Role::people, "", JsonKind::object, "an object with id, start, end, from and to"},
    {Role::person_id, Role::person, "id", JsonKind::text, "text in quotes", true},
    {Role::start, Role::person, "start", JsonKind::number, "a number of seconds", true},
    {Role::end, Role::person, "end", JsonKind::number, "a number of seconds", true},
    {Role::origin, Role::person, "from", JsonKind::list, "two numbers, [x, y]", true},
    {Role::corner_part, Role::origin, "", JsonKind::number, "a number"},
    {Role::destination, Role::person, "to", JsonKind::list, "two numbers, [x, y]", true},
    {Role::corner_part, Role::destination, "", JsonKind::number, "a number"},
}};

}  // namespace lanefree::plan_file
