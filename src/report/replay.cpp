#include "report/replay.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <nlohmann/json.hpp>

#include "base/interrupt.hpp"
#include "io/trace_files.hpp"
#include "lanefree/io.hpp"
#include "model/plan_trace.hpp"
#include "report/packed_trace.hpp"
#include "report/scene.hpp"
#include "report/stored_plan.hpp"
#include "report/stored_results.hpp"

namespace lanefree::report {
namespace {

/// The entries of results.json that belong to one batch.
struct SceneSource {
  std::uint64_t key = 0;
  bool at_capacity = false;
  bool has_people = false;
  std::string scenario;
  std::map<std::string, const Json*> entries;  ///< by control; each names a plan or a trace
};

std::string text_or_empty(const Json& entry, const char* key) {
  return entry.contains(key) && entry[key].is_string() ? entry[key].get<std::string>() : "";
}

void add_entry(SceneSource& source, const Json& control, const Json& entry) {
  if (text_or_empty(entry, "plan").empty() && text_or_empty(entry, "trace").empty()) return;
  if (source.scenario.empty()) source.scenario = text_or_empty(entry, "scenario");
  source.entries.emplace(control["name"].get<std::string>(), &entry);
}

using SourcesByKey = std::map<std::uint64_t, SceneSource>;

SourcesByKey batch_sources(const Json& results) {
  SourcesByKey sources;
  for (const Json& control : results["controls"]) {
    for (const Json& point : control["points"]) {
      SceneSource& source = sources[point["vehicles"].get<std::uint64_t>()];
      source.at_capacity |= control.value("vehicles", Json()) == point["vehicles"];
      add_entry(source, control, point);
    }
  }
  return sources;
}

SourcesByKey sweep_sources(const Json& results) {
  SourcesByKey sources;
  for (const Json& point : results["points"]) {
    SceneSource& source = sources[point["index"].get<std::uint64_t>()];
    source.has_people = had_pedestrians(point["controls"]);
    for (const Json& control : point["controls"]) {
      source.at_capacity |= control.contains("plan") && control.value("normalised_capacity", Json()) == 1;
      add_entry(source, control, control);
    }
  }
  return sources;
}

/// Those at capacity, then the rest so that any first few are spread over the range.
std::vector<SceneSource> by_priority(SourcesByKey sources) {
  std::erase_if(sources, [](const auto& item) { return item.second.scenario.empty(); });
  std::multimap<int, SceneSource, std::greater<>> ranked;
  unsigned place = 0;
  for (auto& [key, source] : sources) {
    source.key = key;
    const int rank = std::countr_zero(place++) + (source.at_capacity ? 100 : 0);
    ranked.emplace(rank, std::move(source));
  }
  std::vector<SceneSource> ordered;
  ordered.reserve(ranked.size());
  for (auto& [rank, source] : ranked) ordered.push_back(std::move(source));
  return ordered;
}

Json packed_plan(const Scenario& scenario, const Plan& plan) {
  constexpr double finest_step = 0.05;  // s; straight lines between samples then stray by a few millimetres at most
  constexpr double most_samples = 2e5;  // over all vehicles
  const double step = std::max(finest_step, plan.crossing_time * scenario.vehicles.size() / most_samples);
  return packed_trace(trace_of(scenario, plan, step));
}

/// By file, the key of the scene that holds each trace.
using HeldTraces = std::map<std::string, std::uint64_t>;

/// A trace that several points share is in the page once, and the other scenes say where.
Json swept_flow_scene(const std::filesystem::path& folder, const SceneSource& source, const HeldTraces& held) {
  Json scene = empty_scene(source.key, load_scenario(named_file(folder, source.scenario)), source.has_people);
  scene["flow"] = true;
  for (const auto& [control, entry] : source.entries) {
    const std::string file = text_or_empty(*entry, "trace");
    Json& trace = scene["traces"][control];
    if (const auto holder = held.find(file); holder != held.end()) {
      trace["held_by"] = holder->second;
      continue;
    }
    trace = packed_trace(load_trace(named_file(folder, file)));
    const std::string own = text_or_empty(*entry, "scenario");
    if (own.empty()) continue;
    trace["road"] = empty_scene(source.key, load_scenario(named_file(folder, own)), source.has_people);
    trace["road"]["roundabout"] = entry->value("roundabout", Json());
  }
  return scene;
}

Json stored_scene(const std::filesystem::path& folder, const SceneSource& source) {
  const Scenario scenario = load_scenario(named_file(folder, source.scenario));
  Json scene = empty_scene(source.key, scenario);
  for (const auto& [control, entry] : source.entries) {
    // A control that keeps to lanes may have moved starts, and in a sweep a control may have kept another batch.
    const std::string own = text_or_empty(*entry, "scenario");
    const Scenario batch = own.empty() || own == source.scenario ? scenario : load_scenario(named_file(folder, own));
    if (batch.vehicles.size() != scenario.vehicles.size()) continue;
    const std::string plan = text_or_empty(*entry, "plan");
    scene["traces"][control] = plan.empty()
                                   ? packed_trace(load_trace(named_file(folder, text_or_empty(*entry, "trace"))))
                                   : packed_plan(batch, load_stored_plan(batch, named_file(folder, plan)).plan);
  }
  return scene;
}

}  // namespace

Json empty_replay() { return {{"scenes", Json::array()}, {"left_out", Json::array()}}; }

Json stored_replay(const std::filesystem::path& folder, const Json& results, std::size_t budget) {
  Json replay = empty_replay();
  const bool is_flow = results.value("study", Json()) == "flow";
  HeldTraces held;
  int misses_left = 3;  // a smaller scene may fit where a large one did not, but reading them all would be slow
  for (const SceneSource& source :
       by_priority(results["kind"] == "sweep" ? sweep_sources(results) : batch_sources(results))) {
    throw_if_interrupted();
    if (misses_left > 0) {
      Json scene = is_flow ? swept_flow_scene(folder, source, held) : stored_scene(folder, source);
      if (const std::size_t size = script_json(scene).size(); size <= budget) {
        budget -= size;
        replay["scenes"].push_back(std::move(scene));
        for (const auto& [control, entry] : source.entries) held.emplace(text_or_empty(*entry, "trace"), source.key);
        continue;
      }
      --misses_left;
    }
    replay["left_out"].push_back(source.key);
  }
  return replay;
}

Json plan_replay(const Scenario& scenario, const Plan& plan) {
  Json replay = empty_replay();
  Json& scene = replay["scenes"].emplace_back(empty_scene(scenario.vehicles.size(), scenario));
  scene["traces"]["lane-free"] = packed_plan(scenario, plan);
  return replay;
}

}  // namespace lanefree::report
