#include "results/json.hpp"

#include <cmath>

namespace lanefree {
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
  if (json.contains("score")) {
    figures.score = json["score"].get<Score>();
    figures.score->crossing_time = json.at("crossing_time");
  }
  if (!json.contains("run_times")) return;
  figures.runs = Runs{.crossing_times = json["run_times"],
                      .crossing_time_interval = json.at("crossing_time_interval").get<std::optional<Interval>>(),
                      .collisions = json.at("collisions")};
}

}  // namespace lanefree
