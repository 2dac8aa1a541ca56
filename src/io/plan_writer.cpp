#include <fmt/core.h>

#include <cmath>

#include "base/files.hpp"
#include "base/wording.hpp"
#include "io/plan_text.hpp"
#include "io/toml_node.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "model/limits.hpp"

namespace lanefree {
namespace {

std::string plan_item(double number) {
  if (!std::isfinite(number)) throw InputError(fmt::format("a plan with {} in it cannot be written", number));
  return toml_float(number);
}

std::string plan_item(const Control& control);
std::string plan_item(const State& state);
std::string plan_item(const Track& track);

template <typename Item>
std::string plan_list(const std::vector<Item>& items) {
  std::string text;
  for (const Item& item : items) text += (text.empty() ? "" : ", ") + plan_item(item);
  return '[' + text + ']';
}

std::string plan_item(const Control& control) { return plan_list<double>({control.acceleration, control.steering}); }

std::string plan_item(const State& state) {
  return plan_list<double>({state.yaw_rate, state.sideslip, state.speed, state.x, state.y, state.heading});
}

std::string plan_item(const Track& track) {
  return fmt::format("\n  {{\"id\": {},\n   \"times\": {},\n   \"controls\": {}{}}}", in_quotes(track.id),
                     plan_list(track.times), plan_list(track.controls),
                     track.states.empty() ? "" : ",\n   \"states\": " + plan_list(track.states));
}

}  // namespace

std::string plan_json(const Plan& plan) {
  return fmt::format("{{\"format_version\": {}, \"crossing_time\": {}, \"vehicles\": {}}}\n", limits::format_version,
                     plan_item(plan.crossing_time), plan_list(plan.vehicles));
}

void save_plan(const Plan& plan, const std::filesystem::path& path) { write_file(path, plan_json(plan)); }

}  // namespace lanefree
