#include "report/page.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <string_view>

#include "control/registry.hpp"

namespace lanefree::report {
namespace {

constexpr char page_bytes[] =
#include "report_page.inc"
    ;
constexpr std::string_view page_template(page_bytes, sizeof(page_bytes) - 1);

/// What the page knows of each built-in control. It takes any other for a user's own.
Json control_catalogue() {
  constexpr std::array rungs = {"",          "today",           "best signal", "automated drivers",
                                "no signal", "optimised order", "no lanes"};
  Json catalogue = Json::array();
  for (const ControlEntry& entry : control_registry()) {
    const char* drivers = entry.sumo_drivers == RoadUserKind::human ? "human" : "automated";
    catalogue.push_back({{"name", entry.name},
                         {"family", family_name(entry.family)},
                         {"title", entry.label},
                         {"phrase", entry.phrase},
                         {"colour", entry.colour},
                         {"rung", rungs.at(static_cast<std::size_t>(entry.rung))},
                         {"drivers", entry.sumo_drivers ? Json(drivers) : Json()}});
  }
  return catalogue;
}

}  // namespace

std::string script_json(const Json& value) {
  std::string text;
  for (const char letter : value.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

std::string page_text(const Json& results, const Json& replay) {
  constexpr std::string_view slot = "{{data}}";
  std::string page(page_template);
  return page.replace(page.find(slot), slot.size(),
                      "{\"results\":" + script_json(results) + ",\"replay\":" + script_json(replay) +
                          ",\"catalogue\":" + script_json(control_catalogue()) + "}");
}

std::size_t replay_budget(const Json& results) {
  constexpr std::size_t page_limit = 4'900'000;
  constexpr std::size_t least_budget = 500'000;  // a vast sweep passes the limit anyway, and still gets a replay
  const std::size_t used = page_template.size() + script_json(results).size();
  return page_limit - std::min(used, page_limit - least_budget);
}

}  // namespace lanefree::report
