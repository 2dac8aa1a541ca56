#include "io/plan_writer.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <span>
#include <utility>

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

std::string plan_item(const Point& point);
std::string plan_item(const Polygon& polygon);
std::string plan_item(const Control& control);
std::string plan_item(const State& state);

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

std::string name_entry(std::string_view key, const std::string& name) {
  return name.empty() ? "" : fmt::format(" \"{}\": {},", key, in_quotes(name));
}

std::string track_json(const Track& track, std::span<const State> states, bool first) {
  return fmt::format("{}\n  {{\"id\": {},{}{}{}\n   \"times\": {},\n   \"controls\": {}{}}}", first ? "" : ",",
                     in_quotes(track.id), name_entry("type", track.type), name_entry("from", track.way.from),
                     name_entry("to", track.way.to), plan_list(track.times), plan_list(track.controls),
                     states.empty() ? "" : ",\n   \"states\": " + plan_list(states));
}

std::string plan_opening(const std::vector<Polygon>& kerbs) {
  return fmt::format("{{\"format_version\": {},{}\n \"vehicles\": [", limits::format_version,
                     kerbs.empty() ? "" : "\n \"kerbs\": " + plan_list(kerbs) + ",");
}

/// The crossing time comes last, since a flow's is known only then.
std::string plan_closing(double crossing_time) {
  return fmt::format("],\n \"crossing_time\": {}}}\n", plan_item(crossing_time));
}

}  // namespace

std::string plan_json(const Plan& plan) {
  std::string text = plan_opening(plan.kerbs);
  for (const Track& track : plan.vehicles) text += track_json(track, track.states, &track == plan.vehicles.data());
  return text + plan_closing(plan.crossing_time);
}

void save_plan(const Plan& plan, const std::filesystem::path& path) { write_file(path, plan_json(plan)); }

PlanWriter::PlanWriter(std::filesystem::path path, const std::vector<Polygon>& kerbs)
    : path_(std::move(path)), opening_(plan_opening(kerbs)) {
  std::error_code error;
  if (!std::filesystem::is_other(path_, error)) {  // a device or a pipe must not be replaced
    static std::atomic<unsigned> drafts{0};
    draft_ = path_.parent_path() / fmt::format(".lanefree-{}-plan-{}.part", ::getpid(), drafts++);
    if (path_.has_parent_path()) std::filesystem::create_directories(path_.parent_path(), error);
  }
  file_ = std::fopen((draft_.empty() ? path_ : draft_).c_str(), "wbe");
  if (file_ == nullptr) fail(errno);
}

PlanWriter::~PlanWriter() {
  if (file_ != nullptr) std::fclose(file_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void PlanWriter::add(const Track& track) {
  const std::span<const State> entry = std::span(track.states).first(track.states.empty() ? 0 : 1);
  write(track_json(track, entry, !opening_.empty()));
  if (!track.times.empty()) last_exit_ = std::max(last_exit_, track.times.back());
}

void PlanWriter::finish() {
  write(plan_closing(last_exit_));
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail(errno);
  if (!draft_.empty() && std::rename(draft_.c_str(), path_.c_str()) != 0) fail(errno);
  draft_.clear();
}

void PlanWriter::write(const std::string& text) {
  if (file_ == nullptr) fail(EBADF);
  const std::string bytes = std::exchange(opening_, "") + text;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) fail(errno);
}

void PlanWriter::fail(int error) const {
  throw EnvironmentError(
      fmt::format("{}: cannot be written: {}", path_.string(), std::generic_category().message(error)));
}

}  // namespace lanefree
