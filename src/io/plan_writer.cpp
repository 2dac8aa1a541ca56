#include "io/plan_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/files.hpp"
#include "base/wording.hpp"
#include "io/plan_limits.hpp"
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

std::string plan_item(const Point& point);
std::string plan_item(const Polygon& polygon);
std::string plan_item(const Control& control);
std::string plan_item(const State& state);
std::string plan_item(const Walk& walk);

template <typename Items>
std::string plan_list(const Items& items) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + plan_item(item);
  return '[' + text + ']';
}

std::string plan_item(const Point& point) { return plan_list(std::array{point.x, point.y}); }
std::string plan_item(const Polygon& polygon) { return "\n  " + plan_list(polygon); }
std::string plan_item(const Control& control) { return plan_list(std::array{control.acceleration, control.steering}); }

std::string plan_item(const State& state) {
  return plan_list(std::array{state.yaw_rate, state.sideslip, state.speed, state.x, state.y, state.heading});
}

std::string plan_item(const Walk& walk) {
  return fmt::format(R"({}  {{"id": {}, "start": {}, "end": {}, "from": {}, "to": {}}})", '\n', in_quotes(walk.id),
                     plan_item(walk.start), plan_item(walk.end), plan_item(walk.from), plan_item(walk.to));
}

std::string name_entry(std::string_view key, const std::string& name) {
  return name.empty() ? "" : fmt::format(" \"{}\": {},", key, in_quotes(name));
}

void check_plan_size(std::size_t size, std::size_t most, std::string_view unit, double flow_time) {
  if (size <= most) return;
  throw InputError(fmt::format("the plan is over the limit of {} {}, so it could not be read again{}", most, unit,
                               flow_time > 0 ? fmt::format("; end the flow before {:.0f} s", flow_time) : ""));
}

}  // namespace

std::string PlanPieces::opening(const std::vector<Polygon>& kerbs) {
  check_plan_size(kerbs.size(), plan_file::most_kerbs, "kerb polygons", 0);
  count_values(kerbs.empty() ? 4 : 5);  // the plan itself, and one for each key
  for (const Polygon& kerb : kerbs) count_values(1 + 3 * kerb.size());
  return count_bytes(fmt::format("{{\"format_version\": {},{}\n \"vehicles\": [", limits::format_version,
                                 kerbs.empty() ? "" : "\n \"kerbs\": " + plan_list(kerbs) + ","));
}

std::string PlanPieces::track(const Track& track, std::span<const State> states) {
  if (!track.times.empty()) flow_time_ = std::max(flow_time_, track.times.front());
  check_plan_size(++tracks_, plan_file::most_tracks, "vehicles", flow_time_);
  const std::array absent = {track.type.empty(), track.way.from.empty(), track.way.to.empty(), states.empty()};
  count_values(4 + std::ranges::count(absent, false));  // the track itself, and one for each key
  count_values(track.times.size() + 3 * track.controls.size() + 7 * states.size());
  return count_bytes(fmt::format("{}\n  {{\"id\": {},{}{}{}\n   \"times\": {},\n   \"controls\": {}{}}}",
                                 tracks_ == 1 ? "" : ",", in_quotes(track.id), name_entry("type", track.type),
                                 name_entry("from", track.way.from), name_entry("to", track.way.to),
                                 plan_list(track.times), plan_list(track.controls),
                                 states.empty() ? "" : ",\n   \"states\": " + plan_list(states)));
}

std::string PlanPieces::closing(double crossing_time, std::span<const Walk> people) {
  check_plan_size(people.size(), plan_file::most_tracks, "people", flow_time_);
  constexpr std::size_t values_in_walk = 10;
  count_values(people.empty() ? 0 : 1 + values_in_walk * people.size());
  const std::string walks = people.empty() ? "" : "\n \"people\": " + plan_list(people) + ",";
  return count_bytes(fmt::format("],{}\n \"crossing_time\": {}}}\n", walks, plan_item(crossing_time)));
}

void PlanPieces::count_values(std::size_t more) {
  values_ += more;
  check_plan_size(values_, plan_file::most_values, "values", flow_time_);
}

std::string PlanPieces::count_bytes(std::string text) {
  bytes_ += text.size();
  constexpr std::size_t mib = 1U << 20U;
  check_plan_size((bytes_ + mib - 1) / mib, largest_file_mib, "MiB", flow_time_);
  return text;
}

std::string plan_json(const Plan& plan) {
  PlanPieces pieces;
  std::string text = pieces.opening(plan.kerbs);
  for (const Track& track : plan.vehicles) text += pieces.track(track, track.states);
  text += pieces.closing(plan.crossing_time, plan.people);
  return text;
}

void save_plan(const Plan& plan, const std::filesystem::path& path) { write_file(path, plan_json(plan)); }

PlanWriter::PlanWriter(std::filesystem::path path, const std::vector<Polygon>& kerbs) : file_(std::move(path)) {
  file_.write(pieces_.opening(kerbs));
}

void PlanWriter::add(const Track& track) {
  file_.write(pieces_.track(track, std::span(track.states).first(track.states.empty() ? 0 : 1)));
  if (!track.times.empty()) last_exit_ = std::max(last_exit_, track.times.back());
}

void PlanWriter::finish() {
  file_.write(pieces_.closing(last_exit_, people_));
  file_.finish();
}

}  // namespace lanefree
