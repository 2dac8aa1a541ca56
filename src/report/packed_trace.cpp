#include "report/packed_trace.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "model/trace_channels.hpp"
#include "report/scene.hpp"

namespace lanefree::report {
namespace {

void append_number(std::string& text, std::uint64_t number) {
  constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (; number >= 32; number /= 32) text += letters[32 + number % 32];
  text += letters[number];
}

Json packed_vehicle(const TraceVehicle& vehicle) {
  Json channels = Json::object();
  for (std::size_t channel = 0; channel < trace_channels.size(); ++channel) {
    const auto& [name, resolution] = trace_channels[channel];
    std::vector<std::int64_t> values;
    values.reserve(vehicle.samples.size());
    for (const TraceSample& sample : vehicle.samples) {
      values.push_back(std::llround(channel_values(sample)[channel] * resolution));
    }
    channels[std::string(name)] = packed(values);
  }
  Json page = {{"id", vehicle.id},       {"type", vehicle.type},        {"length", vehicle.length},
               {"width", vehicle.width}, {"first", vehicle.first_step}, {"channels", channels}};
  if (vehicle.kind) page["kind"] = kind_name(*vehicle.kind);
  return page;
}

Json packed_changes(const std::vector<LightChange>& changes) {
  Json page = Json::array();
  for (const auto& [time, light] : changes) page.push_back({time, light_names[static_cast<int>(light)]});
  return page;
}

Json packed_head(const SignalHead& head) {
  const Pose& line = head.stop_line;
  return {{"x", line.x},
          {"y", line.y},
          {"heading", line.heading},
          {"width", head.width},
          {"changes", packed_changes(head.changes)}};
}

}  // namespace

std::string packed(const std::vector<std::int64_t>& values) {
  const auto value = [&](std::size_t k, std::size_t back) { return k < back ? 0 : values[k - back]; };
  const auto bend = [&](std::size_t k) { return values[k] - 2 * value(k, 1) + value(k, 2); };
  std::string text;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::int64_t difference = bend(k);
    append_number(text, difference < 0 ? -2 * difference - 1 : 2 * difference);
    if (difference != 0) continue;
    const std::size_t first_zero = k;
    while (k + 1 < values.size() && bend(k + 1) == 0) ++k;
    append_number(text, k - first_zero);
  }
  return text;
}

Json packed_trace(const Trace& trace) {
  Json page = {
      {"step", trace.step}, {"end", trace.crossing_time}, {"vehicles", Json::array()}, {"heads", Json::array()}};
  for (const auto& [name, resolution] : trace_channels) page["resolution"][std::string(name)] = resolution;
  for (const TraceVehicle& vehicle : trace.vehicles) page["vehicles"].push_back(packed_vehicle(vehicle));
  for (const SignalHead& head : trace.signal_heads) page["heads"].push_back(packed_head(head));
  for (const WalkSignal& signal : trace.walk_signals) {
    page["crossings"].push_back({{"area", corners_json(signal.area)}, {"changes", packed_changes(signal.changes)}});
  }
  return page;
}

}  // namespace lanefree::report
