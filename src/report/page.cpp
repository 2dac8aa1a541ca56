#include "report/page.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string_view>

namespace lanefree::report {
namespace {

constexpr char page_bytes[] =
#include "report_page.inc"
    ;
constexpr std::string_view page_template(page_bytes, sizeof(page_bytes) - 1);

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
                      "{\"results\":" + script_json(results) + ",\"replay\":" + script_json(replay) + "}");
}

std::size_t replay_budget(const Json& results) {
  constexpr std::size_t page_limit = 4'900'000;
  constexpr std::size_t least_budget = 500'000;  // a vast sweep passes the limit anyway, and still gets a replay
  const std::size_t used = page_template.size() + script_json(results).size();
  return page_limit - std::min(used, page_limit - least_budget);
}

}  // namespace lanefree::report
