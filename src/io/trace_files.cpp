#include "io/trace_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/files.hpp"
#include "lanefree/error.hpp"
#include "model/trace_channels.hpp"

namespace lanefree {
namespace {

using TraceJson = nlohmann::json;

constexpr int trace_format_version = 1;

/// Far beyond any real time, length or speed, and small enough that sums of stored steps stay exact.
constexpr double largest_trace_value = 1e7;

TraceJson stored_channel(const TraceVehicle& vehicle, std::size_t channel) {
  const double resolution = trace_channels[channel].resolution;
  TraceJson values = TraceJson::array();
  for (const TraceSample& sample : vehicle.samples) {
    const double value = std::round(channel_values(sample)[channel] * resolution) / resolution;
    values.push_back(value == 0.0 ? TraceJson(0) : TraceJson(value));  // queues are mostly zeros
  }
  return values;
}

TraceJson stored_vehicle(const TraceVehicle& vehicle) {
  TraceJson stored = {{"id", vehicle.id},
                      {"type", vehicle.type},
                      {"length", vehicle.length},
                      {"width", vehicle.width},
                      {"first_step", vehicle.first_step}};
  if (vehicle.kind) stored["kind"] = kind_name(*vehicle.kind);
  for (std::size_t channel = 0; channel < trace_channels.size(); ++channel) {
    stored[std::string(trace_channels[channel].name)] = stored_channel(vehicle, channel);
  }
  return stored;
}

TraceJson stored_changes(const std::vector<LightChange>& changes) {
  TraceJson stored = TraceJson::array();
  for (const LightChange& change : changes) {
    stored.push_back({{"time", change.time}, {"light", light_names[static_cast<int>(change.light)]}});
  }
  return stored;
}

TraceJson stored_walk_signal(const WalkSignal& signal) {
  TraceJson area = TraceJson::array();
  for (const Point& corner : signal.area) area.push_back({corner.x, corner.y});
  return {{"area", area}, {"changes", stored_changes(signal.changes)}};
}

TraceJson stored_head(const SignalHead& head) {
  const Pose& line = head.stop_line;
  return {
      {"stop_line", {line.x, line.y, line.heading}}, {"width", head.width}, {"changes", stored_changes(head.changes)}};
}

double trace_number(const TraceJson& value, std::string_view key, double least = -largest_trace_value) {
  if (!value.is_number() || value.get<double>() < least || value.get<double>() > largest_trace_value) {
    throw InputError(fmt::format("\"{}\" must be a number from {} to {}", key, least, largest_trace_value));
  }
  return value.get<double>();
}

double trace_amount(const TraceJson& table, const char* key) { return trace_number(table.at(key), key, 0.0); }

const TraceJson::array_t& trace_list(const TraceJson& table, std::string_view key) {
  const TraceJson& list = table.at(key);
  if (!list.is_array()) throw InputError(fmt::format("\"{}\" must be a list", key));
  return list.get_ref<const TraceJson::array_t&>();
}

TraceVehicle loaded_vehicle(const TraceJson& stored) {
  TraceVehicle vehicle{stored.at("id").get<std::string>(), stored.at("type").get<std::string>(),
                       trace_amount(stored, "length"), trace_amount(stored, "width"),
                       static_cast<int>(trace_amount(stored, "first_step"))};
  if (stored.contains("kind")) {
    const auto* kind = std::ranges::find(kind_names, stored["kind"].get<std::string>());
    if (kind == kind_names.end()) throw InputError("\"kind\" must be automated, human or pedestrian");
    vehicle.kind = static_cast<RoadUserKind>(kind - kind_names.begin());
  }
  std::vector<ChannelValues> rows(trace_list(stored, "x").size());
  for (std::size_t channel = 0; channel < trace_channels.size(); ++channel) {
    const std::string_view name = trace_channels[channel].name;
    const auto& values = trace_list(stored, name);
    if (values.size() != rows.size()) {
      throw InputError(fmt::format(R"(vehicle "{}" has {} values of "{}" and {} of "x")", vehicle.id, values.size(),
                                   name, rows.size()));
    }
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k][channel] = trace_number(values[k], name);
  }
  for (const ChannelValues& row : rows) vehicle.samples.push_back(sample_from(row));
  return vehicle;
}

std::vector<LightChange> loaded_changes(const TraceJson& stored) {
  std::vector<LightChange> changes;
  for (const TraceJson& change : trace_list(stored, "changes")) {
    const auto* light = std::ranges::find(light_names, change.at("light").get<std::string>());
    if (light == light_names.end()) throw InputError("\"light\" must be red, yellow or green");
    changes.push_back({trace_number(change.at("time"), "time"), static_cast<Light>(light - light_names.begin())});
  }
  return changes;
}

SignalHead loaded_head(const TraceJson& stored) {
  const auto line = [&](int index) { return trace_number(stored.at("stop_line").at(index), "stop_line"); };
  return {{line(0), line(1), line(2)}, trace_amount(stored, "width"), loaded_changes(stored)};
}

WalkSignal loaded_walk_signal(const TraceJson& stored) {
  WalkSignal signal{.changes = loaded_changes(stored)};
  for (const TraceJson& corner : trace_list(stored, "area")) {
    signal.area.push_back({trace_number(corner.at(0), "area"), trace_number(corner.at(1), "area")});
  }
  if (signal.area.size() != 4) throw InputError("\"area\" must have four corners");
  return signal;
}

Trace loaded_trace(const TraceJson& stored) {
  if (stored.at("format_version") != trace_format_version) {
    throw InputError(fmt::format("this release reads format_version {} only", trace_format_version));
  }
  constexpr double shortest_step = 1e-6;  // s
  Trace trace{trace_number(stored.at("step"), "step", shortest_step), trace_amount(stored, "crossing_time")};
  for (const TraceJson& vehicle : trace_list(stored, "vehicles")) trace.vehicles.push_back(loaded_vehicle(vehicle));
  for (const TraceJson& head : trace_list(stored, "signal_heads")) trace.signal_heads.push_back(loaded_head(head));
  if (!stored.contains("walk_signals")) return trace;
  for (const TraceJson& signal : trace_list(stored, "walk_signals")) {
    trace.walk_signals.push_back(loaded_walk_signal(signal));
  }
  return trace;
}

}  // namespace

void save_trace(const Trace& trace, const std::filesystem::path& path) {
  TraceJson stored = {{"format_version", trace_format_version},
                      {"step", trace.step},
                      {"crossing_time", trace.crossing_time},
                      {"vehicles", TraceJson::array()},
                      {"signal_heads", TraceJson::array()}};
  for (const TraceVehicle& vehicle : trace.vehicles) stored["vehicles"].push_back(stored_vehicle(vehicle));
  for (const SignalHead& head : trace.signal_heads) stored["signal_heads"].push_back(stored_head(head));
  for (const WalkSignal& signal : trace.walk_signals) stored["walk_signals"].push_back(stored_walk_signal(signal));
  write_file(path, stored.dump(-1, ' ', false, TraceJson::error_handler_t::replace) + '\n');
}

Trace load_trace(const std::filesystem::path& path) {
  const std::string text = read_file(path);
  const auto damaged = [&](std::string_view reason) {
    return InputError(fmt::format("{}: not a usable trace: {}", path.string(), reason));
  };
  try {
    return loaded_trace(TraceJson::parse(text));
  } catch (const TraceJson::exception& error) {
    const std::string_view reason = error.what();
    throw damaged(reason.substr(reason.find(' ') + 1));  // past the library's error code
  } catch (const InputError& error) {
    throw damaged(error.what());
  }
}

}  // namespace lanefree
