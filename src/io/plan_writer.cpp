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
    : path_(std::move(path)), destination_(destination_of(path_)), opening_(plan_opening(kerbs)) {
  if (destination_.is_stream) {
    file_ = std::fopen(path_.c_str(), "abe");
  } else {
    static std::atomic<unsigned> drafts{0};
    const std::filesystem::path folder = destination_.file.parent_path();
    std::error_code ignored;  // opening the draft then fails too
    std::filesystem::create_directories(folder, ignored);
    do {  // processes on two machines may share a folder and an id
      draft_ = folder / fmt::format(".lanefree-{}-plan-{}.part", ::getpid(), drafts++);
      file_ = std::fopen(draft_.c_str(), "wbxe");
    } while (file_ == nullptr && errno == EEXIST);
  }
  if (file_ == nullptr) throw_unwritable(path_, errno);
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
  if (std::fflush(file_) != 0) throw_unwritable(path_, errno);
  // EINVAL is from what cannot be synced, such as a pipe.
  if (::fsync(::fileno(file_)) != 0 && errno != EINVAL) throw_unwritable(path_, errno);
  if (std::fclose(std::exchange(file_, nullptr)) != 0) throw_unwritable(path_, errno);
  if (!draft_.empty() && std::rename(draft_.c_str(), destination_.file.c_str()) != 0) throw_unwritable(path_, errno);
  draft_.clear();
}

void PlanWriter::write(const std::string& text) {
  if (file_ == nullptr) throw_unwritable(path_, EBADF);
  const std::string bytes = std::exchange(opening_, "") + text;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) throw_unwritable(path_, errno);
}

}  // namespace lanefree
