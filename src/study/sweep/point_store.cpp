#include "study/sweep/point_store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/files.hpp"
#include "control/registry.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/error.hpp"
#include "results/digest.hpp"
#include "results/record_json.hpp"
#include "results/stays_inside.hpp"
#include "results/stored_json.hpp"
#include "study/batch/crossing_files.hpp"
#include "study/batch/settings.hpp"

namespace lanefree {
namespace {

constexpr const char* point_file = "point.json";

/// Empty where there is no such file.
std::string bytes_if_there(const std::filesystem::path& path) {
  std::error_code error;
  return is_regular_file(path, error) ? read_file(path) : "";
}

std::optional<Json> whole_point_json(const std::filesystem::path& folder) {
  const std::string source = folder / point_file;
  std::optional<Json> json = unsealed(bytes_if_there(source), source);
  if (!json) return json;
  std::map<std::string, std::string> checksums;
  read_content(source, [&] { json->at("files").get_to(checksums); });
  for (const auto& [name, checksum] : checksums) {
    if (!stays_inside(name) || checksum != digest(bytes_if_there(folder / name))) return std::nullopt;
  }
  return json;
}

Json curve_json(const Curve& curve) {
  Json crossings = Json::array();
  for (const Crossing& one : curve.crossings) crossings.push_back({{"figures", one.figures}, {"notes", one.notes}});
  return {
      {"name", curve.name}, {"fell", curve.fell}, {"saturation_flow", curve.saturation_flow}, {"crossings", crossings}};
}

Curve curve_from(const Json& json) {
  Curve curve{.name = json.at("name"),
              .fell = json.at("fell"),
              .saturation_flow = json.at("saturation_flow").get<std::optional<double>>()};
  for (const Json& one : json.at("crossings")) {
    curve.crossings.push_back({.figures = one.at("figures").get<BatchResult>(), .notes = one.at("notes")});
  }
  return curve;
}

StoredPoint point_from(const Json& json) {
  StoredPoint point{.scenario = parse_scenario(json.at("scenario").get<std::string>(), "scenario"),
                    .batch_sizes = json.at("batch_sizes"),
                    .error = json.at("error").get<std::optional<std::string>>(),
                    .retry = json.at("retry")};
  for (const Json& curve : json.at("curves")) point.curves.push_back(curve_from(curve));
  point.flows = json.value("flows", point.flows);
  point.notes = json.value("notes", point.notes);
  return point;
}

bool is_sound_batch(const BatchResult& figures, const Json& files) {
  constexpr double shortest_time = 1e-9;      // s; keeps throughput finite
  constexpr int most_collisions = 1'000'000;  // keeps their totals in an int
  const auto listed = [&](const std::string& name) { return name.empty() || files.contains(name); };
  const int collisions = figures.runs ? figures.runs->collisions : 0;
  return figures.crossing_time.value_or(shortest_time) >= shortest_time && collisions >= 0 &&
         collisions <= most_collisions && listed(figures.scenario_file) && listed(figures.plan_file) &&
         listed(figures.trace_file);
}

/// All that the merge relies on.
void check_stored_point(const StoredPoint& point, const std::vector<std::string>& controls, const Json& files) {
  if (!point.flows.empty()) {
    const auto has_its_files = [&](const FlowControlResult& control) {
      return files.contains(control.scenario_file) &&
             (control.trace_file.empty() || files.contains(control.trace_file));
    };
    const bool alike = std::ranges::equal(point.flows, controls, {}, &FlowControlResult::name);
    if (alike && !point.error && point.curves.empty() && std::ranges::all_of(point.flows, has_its_files)) return;
    throw InputError("its flows are not those of the sweep's controls");
  }
  if (!std::ranges::equal(point.curves, point.error ? std::vector<std::string>() : controls, {}, &Curve::name)) {
    throw InputError("its controls are not the sweep's");
  }
  if (point.error) return;
  check_resolved({.controls = controls, .batch_sizes = point.batch_sizes}, point.scenario);
  const std::vector<int> sizes = sizes_that_fit(point.scenario, point.batch_sizes);
  for (const Curve& curve : point.curves) {
    bool sound = !curve.crossings.empty() && curve.crossings.size() <= sizes.size();
    for (std::size_t k = 0; sound && k < curve.crossings.size(); ++k) {
      const BatchResult& figures = curve.crossings[k].figures;
      sound = figures.vehicles == sizes[k] && is_sound_batch(figures, files);
    }
    if (!sound) throw InputError(fmt::format("no search gives the figures that it has for {}", curve.name));
  }
}

}  // namespace

int shown_size(const std::vector<Curve>& curves, const Curve& curve) {
  const Crossing* peak = is_lane_free(curves.front().name) ? peak_of(curves.front().crossings) : nullptr;
  const Crossing* own = peak_of(curve.crossings);
  if (peak == nullptr || (own != nullptr && own->figures.score)) peak = own;
  return peak == nullptr ? 0 : peak->figures.vehicles;
}

void save_point(StoredPoint point, const std::filesystem::path& folder) {
  std::error_code ignored;
  remove_all(folder, ignored);  // what a killed run left
  Json files = Json::object();
  Json curves = Json::array();
  for (Curve& curve : point.curves) {
    const int shown = shown_size(point.curves, curve);
    for (Crossing& crossing : curve.crossings) {
      const BatchResult& figures = crossing.figures;
      if (figures.vehicles != shown && !(crossing.plan && is_lane_free(curve.name))) continue;
      save_crossing(crossing, curve.name, point.scenario, folder);
      for (const std::string& name : {figures.scenario_file, figures.plan_file, figures.trace_file}) {
        if (!name.empty()) files[name] = digest(read_file(folder / name));
      }
    }
    curves.push_back(curve_json(curve));
  }
  for (const auto& [name, bytes] : point.files) {
    write_file(folder / name, bytes);
    files[name] = digest(bytes);
  }
  write_file(folder / point_file, sealed({{"scenario", scenario_toml(point.scenario)},
                                          {"batch_sizes", point.batch_sizes},
                                          {"error", point.error},
                                          {"retry", point.retry},
                                          {"curves", curves},
                                          {"flows", point.flows},
                                          {"notes", point.notes},
                                          {"files", files}}));
}

std::optional<StoredPoint> load_point(const std::filesystem::path& folder, const std::vector<std::string>& controls) {
  const std::optional<Json> json = whole_point_json(folder);
  if (!json) return std::nullopt;
  StoredPoint point;
  read_content(folder / point_file, [&] {
    point = point_from(*json);
    check_stored_point(point, controls, json->at("files"));
  });
  return point;
}

std::string pack_point(const std::filesystem::path& folder) {
  const std::optional<Json> json = whole_point_json(folder);
  if (!json) return {};
  Json files = Json::object();
  for (const auto& file : json->at("files").items()) files[file.key()] = read_file(folder / file.key());
  files[point_file] = sealed(*json);  // last, as in save_point
  return sealed(files);
}

void unpack_point(const std::string& packed, const std::filesystem::path& folder) {
  const std::optional<Json> files = unsealed(packed, "a packed point");
  if (!files) return;
  for (const auto& file : files->items()) {
    if (stays_inside(file.key())) write_file(folder / file.key(), file.value().get_ref<const std::string&>());
  }
}

}  // namespace lanefree
