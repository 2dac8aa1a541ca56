#include "study/sweep/manifest.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/files.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/error.hpp"
#include "results/digest.hpp"
#include "results/stored_json.hpp"
#include "study/batch/settings.hpp"
#include "study/flow/study.hpp"
#include "study/sweep/flow_points.hpp"
#include "study/sweep/grid.hpp"
#include "study/sweep/levels.hpp"

namespace lanefree {
namespace {

Manifest manifest_from(const Json& json) {
  Manifest manifest{.version = json.at("version"),
                    .scenario = parse_scenario(json.at("scenario").get<std::string>(), "scenario"),
                    .options = {.controls = json.at("controls"),
                                .batch_sizes = json.at("batch_sizes"),
                                .solver = solver_named(json.at("solver").get<std::string>()),
                                .effort = json.at("effort"),
                                .seed = json.at("seed"),
                                .t_min_tolerance = json.at("t_min_tolerance")}};
  for (const Json& axis : json.at("axes")) {
    std::vector<double>& values = manifest.axes.emplace_back(Axis{.keys = axis.at("keys")}).values;
    for (const Json& value : axis.at("values")) {
      values.push_back(value.is_string() ? INFINITY : value.get<double>());
    }
  }
  for (const Json& entry : json.at("entries")) manifest.entries.push_back({entry.at(0), entry.at(1)});
  if (json.contains("flow")) manifest.flow = flow_options_from(json["flow"]);
  manifest.sumo_version = json.value("sumo_version", "");
  return manifest;
}

/// All that the merge relies on.
void check_manifest(const Manifest& manifest) {
  if (!manifest.flow) {
    check_resolved(manifest.options, manifest.scenario);
  } else if (flow::resolve_flow_options(*manifest.flow, manifest.scenario).controls != manifest.options.controls) {
    throw InputError("the controls are missing or out of order");
  }
  check_axes(manifest.scenario, manifest.axes);
  if (std::ssize(manifest.entries) != grid_size(manifest.axes)) throw InputError("its points do not match its grid");
  for (const Manifest::Entry& entry : manifest.entries) {
    // A fingerprint names a folder, so any other text could lead out of the store.
    if (entry.error.empty() ? !is_digest(entry.fingerprint) : !entry.fingerprint.empty()) {
      throw InputError("each point needs either a fingerprint or an error");
    }
  }
}

}  // namespace

std::vector<std::string> Manifest::controls_at(int index) const {
  return flow ? own_controls(axes, index, options.controls) : options.controls;
}

std::string manifest_text(const Manifest& manifest) {
  Json axes = Json::array();
  for (const Axis& axis : manifest.axes) axes.push_back({{"keys", axis.keys}, {"values", values_json(axis.values)}});
  Json entries = Json::array();
  for (const auto& entry : manifest.entries) entries.push_back({entry.fingerprint, entry.error});
  const StudyOptions& options = manifest.options;
  Json json({{"version", manifest.version},
             {"scenario", scenario_toml(manifest.scenario)},
             {"controls", options.controls},
             {"batch_sizes", options.batch_sizes},
             {"solver", solver_name(options.solver)},
             {"effort", options.effort},
             {"seed", options.seed},
             {"t_min_tolerance", options.t_min_tolerance},
             {"axes", axes},
             {"entries", entries}});
  if (manifest.flow) json["flow"] = flow_options_json(*manifest.flow);
  name_sumo(json, manifest.sumo_version);
  return sealed(json);
}

std::optional<Manifest> parse_manifest(const std::string& text, const std::string& source) {
  const std::optional<Json> json = unsealed(text, source);
  std::optional<Manifest> manifest;
  if (json) read_content(source, [&] { manifest = manifest_from(*json); });
  return manifest;
}

Manifest load_manifest(const std::filesystem::path& folder) {
  const std::string source = manifest_path(folder);
  std::optional<Manifest> manifest = parse_manifest(read_file(source), source);
  if (!manifest) {
    throw InputError(
        fmt::format("{}: this file is damaged; run the sweep's command again, which keeps finished points", source));
  }
  read_content(source, [&] { check_manifest(*manifest); });
  return std::move(*manifest);
}

bool holds_manifest(const std::filesystem::path& folder, const Manifest& manifest) {
  refuse_if_newer(manifest_path(folder));
  return holds_sweep(folder) && read_file(manifest_path(folder)) == manifest_text(manifest);
}

void save_manifest(const Manifest& manifest, const std::filesystem::path& folder) {
  write_file(manifest_path(folder), manifest_text(manifest));
}

}  // namespace lanefree
