#include "study/json.hpp"

#include <cmath>

namespace lanefree {
namespace {

Score score_from(const Json& json, double crossing_time) {
  return {.crossing_time = crossing_time,
          .time_bound = json.at("time_bound"),
          .least_vehicle_gap = json.at("least_vehicle_gap").get<std::optional<double>>(),
          .least_road_gap = json.at("least_road_gap"),
          .peak_lateral_acceleration = json.at("peak_lateral_acceleration"),
          .peak_jerk = json.at("peak_jerk"),
          .acceleration_effort = json.at("acceleration_effort")};
}

}  // namespace

std::string json_line(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string json_page(const Json& json) { return json.dump(1, ' ', false, Json::error_handler_t::replace) + "\n"; }

Json values_json(const std::vector<double>& values) {
  Json list = Json::array();
  for (const double value : values) list.push_back(std::isinf(value) ? Json("inf") : Json(value));
  return list;
}

void name_files(Json& json, const BatchResult& figures) {
  if (!figures.scenario_file.empty()) json["scenario"] = figures.scenario_file;
  if (!figures.plan_file.empty()) json["plan"] = figures.plan_file;
  if (!figures.trace_file.empty()) json["trace"] = figures.trace_file;
}

void to_json(Json& json, const Score& score) {
  json = {{"time_bound", score.time_bound},         {"least_vehicle_gap", score.least_vehicle_gap},
          {"least_road_gap", score.least_road_gap}, {"peak_lateral_acceleration", score.peak_lateral_acceleration},
          {"peak_jerk", score.peak_jerk},           {"acceleration_effort", score.acceleration_effort}};
}

void to_json(Json& json, const Interval& interval) { json = Json::array({interval.low, interval.high}); }

void from_json(const Json& json, Interval& interval) { interval = {json.at(0), json.at(1)}; }

void to_json(Json& json, const BatchResult& figures) {
  json = {
      {"vehicles", figures.vehicles}, {"crossing_time", figures.crossing_time}, {"throughput", figures.throughput()}};
  name_files(json, figures);
  if (figures.score) json.update(Json{{"solo_time", figures.solo_time}, {"score", figures.score}});
  if (figures.moved_starts) json["moved_starts"] = figures.moved_starts;
  if (!figures.runs) return;
  const Runs& runs = *figures.runs;
  json.update(Json{{"crossing_time_interval", runs.crossing_time_interval},
                   {"throughput_interval", figures.throughput_interval()},
                   {"replications", runs.crossing_times.size()},
                   {"gridlocks", runs.gridlocks()},
                   {"collisions", runs.collisions},
                   {"run_times", runs.crossing_times}});
}

void from_json(const Json& json, BatchResult& figures) {
  figures = {.vehicles = json.at("vehicles"),
             .crossing_time = json.at("crossing_time").get<std::optional<double>>(),
             .solo_time = json.value("solo_time", Json()).get<std::optional<double>>(),
             .moved_starts = json.value("moved_starts", Json()).get<std::optional<int>>(),
             .scenario_file = json.value("scenario", ""),
             .plan_file = json.value("plan", ""),
             .trace_file = json.value("trace", "")};
  if (json.contains("score")) figures.score = score_from(json["score"], json.at("crossing_time"));
  if (!json.contains("run_times")) return;
  figures.runs = Runs{.crossing_times = json["run_times"],
                      .crossing_time_interval = json.at("crossing_time_interval").get<std::optional<Interval>>(),
                      .collisions = json.at("collisions")};
}

}  // namespace lanefree
