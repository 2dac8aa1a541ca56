#include "lanefree/import.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <numbers>

#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "base/wording.hpp"
#include "import/maps/additional.hpp"
#include "import/maps/maps.hpp"
#include "import/net/junction.hpp"
#include "import/page/import_page.hpp"
#include "import/tight_turns.hpp"
#include "io/scenario_text.hpp"
#include "io/text.hpp"
#include "lanefree/error.hpp"
#include "model/batch_recipe.hpp"
#include "model/batches.hpp"
#include "model/built_in_types.hpp"
#include "model/check.hpp"
#include "model/phases.hpp"
#include "model/road_check.hpp"

namespace lanefree {
namespace {

/// A file's name as text, whatever bytes the system allows in it.
std::string shown_name(const std::filesystem::path& path) { return excerpt(guess_text(path.filename().string()).text); }

void append(std::vector<std::string>& list, const std::vector<std::string>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

import::NetJunction read_junction(const ImportOptions& options){const std::string map = read_file(options.network);
import::MapRequest request{{map, options.network.string()}, options.junction, {}, options.left_hand};
std::list<std::string> contents;
for (const std::filesystem::path& file : options.additional) {
  request.additional.push_back({contents.emplace_back(read_file(file)), file.string()});
}
return import::parse_net_junction(request);
}  // namespace

/// CityFlow's flows become SUMO's, and SUMO's are joined by the traffic of the additional files.
std::string counts_to_read(const std::filesystem::path& file, const import::NetJunction& junction,
                           std::vector<std::string>& warnings) {
  std::string bytes = read_file(file);
  try {
    if (auto trips = import::maps::cityflow_trips(bytes)) bytes = std::move(*trips);
    if (junction.additional_traffic.empty()) return bytes;
    if (auto joined = import::maps::routes_with(bytes, junction.additional_traffic)) return std::move(*joined);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
  warnings.emplace_back("the additional files' types and vehicles are not used, as the counts are a table");
  return bytes;
}

class ScenarioImport {
 public:
  explicit ScenarioImport(const ImportOptions& options) : options_(options) {}

  Imported run() {
    if (!options_.network.empty()) take_network();
    if (!options_.counts.empty()) take_counts();
    take_speed_limits();
    make_batch();
    comment_on_road();
    comment_on_head();
    throw_if_interrupted();
    made_.toml = commented_toml(scenario_, comments_);
    made_.scenario = parse_scenario(made_.toml, "the imported scenario");
    made_.report = import::import_page(
        made_, {shown_name(options_.network), shown_name(options_.counts), junction_, phase_names_});
    return std::move(made_);
  }

 private:
  void take_network() {
    junction_ = read_junction(options_);
    scenario_.name = junction_.name;
    scenario_.intersection = junction_.intersection;
    made_.notes = junction_.notes;
    made_.warnings = junction_.warnings;
    head_ = fmt::format("Junction {} of {}. The origin is its point x = {}, y = {}.\n", junction_.ids.front(),
                        shown_name(options_.network), junction_.centre.x, junction_.centre.y);
    if (!options_.counts.empty()) return;
    if (!junction_.additional_traffic.empty()) {
      made_.warnings.emplace_back("the additional files' types and vehicles are not used without routes from --counts");
    }
    comments_["demand.volume"] = "veh/h; a default, as no counts were given";
  }

  void take_counts() {
    import::CountsRequest request{options_.counts, options_.counts_id, junction_.ids};
    request.options = options_.count_options;
    if (!options_.network.empty()) {
      request.intersection = &scenario_.intersection;
      request.graph = &junction_.graph;
    }
    const import::ImportedCounts counts =
        import::parse_counts(counts_to_read(options_.counts, junction_, made_.warnings), request);
    if (counts.intersection) {
      scenario_.intersection = *counts.intersection;
      scenario_.name = shown_name(options_.counts.stem()) +
                       (options_.counts_id.empty() ? "" : ", " + excerpt(options_.counts_id).substr(0, 40));
    }
    if (counts.signal) take_signal(*counts.signal);
    scenario_.demand = counts.demand;
    take_types();
    made_.volumes = counts.volumes;
    made_.counted = counts.counted;
    made_.left_out = counts.left_out;
    append(made_.notes, counts.notes);
    append(made_.warnings, counts.warnings);
    head_ += fmt::format("The traffic is from {}.\n", shown_name(options_.counts));
    comments_["demand.peak_hour_factor"] = "volumes are divided by it";
    comments_["demand.movements"] = "veh/h, from one leg to another";
  }

  void take_types() {
    const import::TightTurns tight = import::shorten_on_tight_turns(scenario_);
    append(made_.warnings, tight.warnings);
    batch_mix_ = tight.batch_mix;
    for (const BuiltInType& built_in : built_in_types()) {
      if (!scenario_.demand.mix.contains(built_in.name) && !batch_mix_.contains(built_in.name)) continue;
      scenario_.types[built_in.name] = built_in.type;
      comments_["types." + built_in.name] = built_in.description;
      if (built_in.stand_in) made_.notes.push_back(fmt::format("type {}: {}", built_in.name, built_in.description));
    }
    comments_["demand.mix"] = "Shares of all traffic. Cars make up the rest.";
    comments_["demand.pedestrians"] = "People an hour on each leg's crossing, in a flow study.";
    for (const auto& [name, movements] : scenario_.demand.movements_by_type) {
      comments_["demand.movements_by_type." + name] = "Where that type's share goes, in proportion.";
    }
  }

  void take_signal(const import::ImportedSignal& signal) {
    Intersection& road = scenario_.intersection;
    if (has_signal_timings(road) && !signal.phases.front().green_time) {
      made_.notes.emplace_back("the network's signal is kept, as the phases in the counts have no timings");
      return;
    }
    if (!road.phases.empty()) made_.notes.emplace_back("the signal in the counts takes the place of the network's");
    road.phases = signal.phases;
    road.turn_on_red = signal.turn_on_red;
    phase_names_ = signal.phase_names;
  }

  void take_speed_limits() {
    double highest = 0.0;
    for (const Leg& leg : scenario_.intersection.legs) {
      if (std::isfinite(leg.speed_limit)) highest = std::max(highest, leg.speed_limit);
    }
    if (highest == 0) return;
    scenario_.demand.speed = highest;
    for (auto& [name, type] : scenario_.types) type.max_speed = highest;
    comments_["types.car.max_speed"] = "the highest speed limit here";
    comments_["demand.speed"] = "no faster than a leg's own limit";
  }

  void fit_batch(const std::map<std::string, double>& mix) {
    Batch& batch = scenario_.batch.emplace(fitted_recipe(scenario_, mix));
    batch.vehicles = std::clamp(most_vehicles(scenario_), 1, batch.vehicles);
    resolved(scenario_);  // for its checks
  }

  void make_batch() {
    check_settings(scenario_);
    try {
      fit_batch(batch_mix_);
    } catch (const InputError& error) {
      if (batch_mix_.empty()) throw;
      made_.warnings.push_back(fmt::format("batches have cars alone, as the other types do not fit: {}", error.what()));
      fit_batch({});
    }
    comments_["batch"] = "For `capacity`, `plan` and `signal`. Distances are from the origin.";
    comments_["batch.vehicles"] = "`capacity` tries a range";
    comments_["batch.speed"] = "at the start, and within every approach's limit";
    if (scenario_.demand.movements.empty()) return;
    comments_["batch.left_share"] = comments_["batch.right_share"] = "unused: routes follow demand.movements";
  }

  void comment_on_road() {
    const Road road(scenario_.intersection);
    const std::vector<Leg>& legs = scenario_.intersection.legs;
    for (std::size_t i = 0; i < legs.size(); ++i) {
      const std::string key = "legs." + legs[i].name;
      const long bearing = (std::lround(90 - legs[i].direction * 180 / std::numbers::pi) + 720) % 360;
      if (i < junction_.leg_edges.size()) comments_[key] = "Traffic goes " + junction_.leg_edges[i] + '.';
      comments_[key + ".direction"] = fmt::format("looking out, a compass bearing of {}°", bearing);
      if (std::isfinite(legs[i].speed_limit)) {
        comments_[key + ".speed_limit"] = fmt::format("{:.0f} km/h", legs[i].speed_limit * 3.6);
      }
      for (const char* shown : {".length", ".lanes_in", ".lanes_out", ".lane_width"}) comments_[key + shown] = "";
    }
    for (int i = 0; i < std::ssize(road.movements()); ++i) {
      const std::string way = way_name(road.way_of(i));
      const std::string& name = road.movements()[i].name;
      if (name != way) comments_["connections." + way] = comments_["demand.movements." + way] = name;
    }
    comments_["intersection.left_hand"] = "";
    comments_["intersection.outline"] = "The paved area between the legs.";
    comments_["connections"] = "[lane in, lane out] from one leg to another. Lanes count from 0 at the kerb.";
    comments_["intersection.turn_on_red"] = "after stopping and giving way";
    comments_["phases.1"] = has_signal_timings(scenario_.intersection)
                                ? "The signal's phases, with the timings that `fixed-time` and `actuated` run.\n"
                                : "The signal's phases. Each control sets its own timings.\n";
    for (std::size_t i = 0; i < phase_names_.size(); ++i) comments_[fmt::format("phases.{}", i + 1)] += phase_names_[i];
  }

  void comment_on_head() {
    std::string& head = comments_[""] = head_;
    head += "Units are metres, seconds and radians, with x east and y north. docs/roads.md explains the keys.\n\n";
    for (const std::string& warning : made_.warnings) head += "Warning: " + warning + '\n';
    for (const std::string& note : made_.notes) head += "Note: " + note + '\n';
  }

  const ImportOptions& options_;
  import::NetJunction junction_;
  Scenario scenario_;
  Comments comments_;
  std::string head_;
  std::vector<std::string> phase_names_;
  std::map<std::string, double> batch_mix_;
  Imported made_;
};

}  // namespace lanefree

Imported import_junction(const ImportOptions& options) {
  if (options.network.empty() && options.counts.empty()) {
    throw InputError("there is nothing to import; name a map, or counts with --counts, or both");
  }
  if (options.network.empty() && !options.junction.empty()) {
    throw InputError(
        "--junction chooses from a network, and none is named; to choose from the counts, use --counts-id");
  }
  if (options.network.empty() && (options.left_hand || !options.additional.empty())) {
    throw InputError("--left-hand and --additional go with a map, and none is named");
  }
  if (options.counts.empty() && !options.counts_id.empty()) throw InputError("--counts-id needs --counts");
  if (options.counts.empty() && options.count_options != CountOptions{}) {
    throw InputError("--sheet, --header-row, --columns, --leg, --class and --period need --counts");
  }
  return ScenarioImport(options).run();
}

}  // namespace lanefree
