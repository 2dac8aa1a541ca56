#include "study/point_store.hpp"

#include "base/files.hpp"
#include "io/scenario_text.hpp"
#include "study/crossing_files.hpp"
#include "study/digest.hpp"
#include "study/json.hpp"

namespace lanefree {
namespace {

constexpr const char* point_file = "point.json";

bool stays_inside(const std::string& name) { return !name.starts_with('/') && name.find("..") == std::string::npos; }

std::optional<std::string> bytes_if_there(const std::filesystem::path& path) {
  std::error_code error;
  return is_regular_file(path, error) ? std::optional(read_file(path)) : std::nullopt;
}

std::optional<Json> whole_point_json(const std::filesystem::path& folder) {
  std::optional<Json> json = unsealed(bytes_if_there(folder / point_file).value_or(""));
  if (!json) return json;
  for (const auto& [name, checksum] : json->at("files").items()) {
    if (!stays_inside(name) || checksum != digest(bytes_if_there(folder / name).value_or(""))) return std::nullopt;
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

}  // namespace

int shown_size(const std::vector<Curve>& curves, const Curve& curve) {
  const Crossing* peak = curves.front().name == lane_free_name ? peak_of(curves.front().crossings) : nullptr;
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
      if (figures.vehicles != shown && !(crossing.plan && curve.name == lane_free_name)) continue;
      save_crossing(crossing, curve.name, point.scenario, folder);
      for (const std::string& name : {figures.scenario_file, figures.plan_file, figures.trace_file}) {
        if (!name.empty()) files[name] = digest(read_file(folder / name));
      }
    }
    curves.push_back(curve_json(curve));
  }
  write_file(folder / point_file, sealed({{"scenario", scenario_toml(point.scenario)},
                                          {"batch_sizes", point.batch_sizes},
                                          {"error", point.error},
                                          {"retry", point.retry},
                                          {"curves", curves},
                                          {"files", files}}));
}

std::optional<StoredPoint> load_point(const std::filesystem::path& folder) {
  const std::optional<Json> json = whole_point_json(folder);
  if (!json) return std::nullopt;
  StoredPoint point{.scenario = parse_scenario(json->at("scenario").get<std::string>(), (folder / point_file).string()),
                    .batch_sizes = json->at("batch_sizes"),
                    .error = json->at("error").get<std::optional<std::string>>(),
                    .retry = json->at("retry")};
  for (const Json& curve : json->at("curves")) point.curves.push_back(curve_from(curve));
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
  const std::optional<Json> files = unsealed(packed);
  if (!files) return;
  for (const auto& file : files->items()) {
    if (stays_inside(file.key())) write_file(folder / file.key(), file.value().get_ref<const std::string&>());
  }
}

}  // namespace lanefree
