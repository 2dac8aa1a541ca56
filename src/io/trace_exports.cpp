#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/file_writer.hpp"
#include "geometry/vector.hpp"
#include "io/csv.hpp"
#include "io/trace_files.hpp"
#include "model/trace_channels.hpp"

namespace lanefree {
namespace {

/// Text for a quoted XML attribute. What XML 1.0 cannot hold at all becomes the replacement character.
std::string xml_attribute(std::string_view text) {
  constexpr std::string_view replacement = "\uFFFD";
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (std::string_view("&<>\"'\t\n\r").find(text[i]) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(byte));
    } else if (byte < ' ') {
      escaped += replacement;
    } else if (text.substr(i, 3) == "\xEF\xBF\xBE" || text.substr(i, 3) == "\xEF\xBF\xBF") {  // U+FFFE and U+FFFF
      escaped += replacement;
      i += 2;
    } else {
      escaped += text[i];
    }
  }
  return escaped;
}

/// Degrees clockwise from north, in [0, 360) once printed to hundredths.
double compass_degrees(double heading) {
  const double degrees = std::round((90 - wrap_angle(heading) * 180 / std::numbers::pi) * 100) / 100;
  return std::fmod(degrees + 360, 360);
}

/// That of the crossing whose middle line a pedestrian is nearest; null for a vehicle, or where there is none.
const WalkSignal* walk_signal_of(const Trace& trace, const TraceVehicle& user) {
  if (user.kind != RoadUserKind::pedestrian || user.samples.empty() || trace.walk_signals.empty()) return nullptr;
  const Point at = position(user.samples[user.samples.size() / 2].pose);
  return &*std::ranges::min_element(trace.walk_signals, {}, [&](const WalkSignal& signal) {
    const Point from = 0.5 * (signal.area.at(0) + signal.area.at(1));
    const Point to = 0.5 * (signal.area.at(2) + signal.area.at(3));
    return norm(at - from) + norm(to - at) - norm(to - from);
  });
}

/// Empty where there is no signal, or it has shown nothing yet.
std::string_view light_shown(const WalkSignal* signal, double time) {
  constexpr double rounding = 1e-6;  // s
  if (signal == nullptr) return "";
  std::string_view shown;
  for (const LightChange& change : signal->changes) {
    if (change.time <= time + rounding) shown = light_names[static_cast<int>(change.light)];
  }
  return shown;
}

/// Gives a road user's elements, one for each time step.
class FcdVehicle {
 public:
  FcdVehicle(const Trace& trace, const TraceVehicle& vehicle)
      : vehicle_(&vehicle),
        signal_(walk_signal_of(trace, vehicle)),
        id_(xml_attribute(vehicle.id)),
        type_(xml_attribute(vehicle.type)) {}

  bool has_left() const { return next_ == vehicle_->samples.size(); }

  bool is_person() const { return vehicle_->kind == RoadUserKind::pedestrian; }

  std::string next_element(double time) {
    const TraceSample& sample = vehicle_->samples[next_];
    if (next_ > 0) driven_ += norm(position(sample.pose) - position(vehicle_->samples[next_ - 1].pose));
    ++next_;
    const Point bumper = position(sample.pose) + vehicle_->length / 2 * direction(sample.pose.heading);
    std::string element = fmt::format(
        R"(    <{} id="{}" x="{:.3f}" y="{:.3f}" angle="{:.2f}" type="{}" speed="{:.3f}" pos="{:.3f}" slope="0.00")",
        is_person() ? "person" : "vehicle", id_, bumper.x, bumper.y, compass_degrees(sample.pose.heading), type_,
        std::max(0.0, sample.speed), driven_);
    if (!is_person()) element += fmt::format(R"( acceleration="{:.3f}")", sample.acceleration);
    if (const auto kind = vehicle_->kind; kind && !is_person())
      element += fmt::format(R"( kind="{}")", kind_name(*kind));
    if (const std::string_view light = light_shown(signal_, time); !light.empty()) {
      element += fmt::format(R"( walk_signal="{}")", light);
    }
    return element + "/>\n";
  }

 private:
  const TraceVehicle* vehicle_;
  const WalkSignal* signal_;
  std::string id_;
  std::string type_;
  std::size_t next_ = 0;
  double driven_ = 0.0;  ///< m
};

}  // namespace

void export_trace_csv(const Trace& trace, const std::filesystem::path& path) {
  FileWriter file(path);
  const bool has_kinds =
      std::ranges::any_of(trace.vehicles, [](const TraceVehicle& one) { return one.kind.has_value(); });
  file.write(
      fmt::format("time,id,type,x,y,heading,speed,acceleration,steering{}\n", has_kinds ? ",kind,walk_signal" : ""));
  for (const TraceVehicle& vehicle : trace.vehicles) {
    std::string text;
    const std::string names = csv_cell(vehicle.id) + ',' + csv_cell(vehicle.type);
    const std::string_view kind = vehicle.kind ? kind_name(*vehicle.kind) : "";
    const WalkSignal* signal = walk_signal_of(trace, vehicle);
    long step = vehicle.first_step;
    for (const auto& [pose, speed, acceleration, steering] : vehicle.samples) {
      const double time = step++ * trace.step;
      text += fmt::format("{:.4f},{},{:.4f},{:.4f},{:.5f},{:.4f},{:.4f},{:.5f}", time, names, pose.x, pose.y,
                          pose.heading, speed, acceleration, steering);
      text += has_kinds ? fmt::format(",{},{}\n", kind, light_shown(signal, time)) : "\n";
    }
    file.write(text);
  }
  file.finish();
}

void export_trace_fcd(const Trace& trace, const std::filesystem::path& path) {
  std::multimap<long, std::size_t> waiting;  // places in the trace, by first step
  for (std::size_t i = 0; i < trace.vehicles.size(); ++i) {
    if (!trace.vehicles[i].samples.empty()) waiting.emplace(trace.vehicles[i].first_step, i);
  }
  FileWriter file(path);
  file.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<fcd-export>\n");
  std::map<std::size_t, FcdVehicle> present;  // by place in the trace
  for (long step = 0; !waiting.empty() || !present.empty(); ++step) {
    if (present.empty()) step = waiting.begin()->first;
    for (; !waiting.empty() && waiting.begin()->first == step; waiting.erase(waiting.begin())) {
      const std::size_t place = waiting.begin()->second;
      present.emplace(place, FcdVehicle(trace, trace.vehicles[place]));
    }
    std::string elements;
    std::string people;  // after the vehicles, as SUMO writes them
    for (auto& [place, user] : present) (user.is_person() ? people : elements) += user.next_element(step * trace.step);
    file.write(fmt::format("  <timestep time=\"{:.4f}\">\n{}{}  </timestep>\n", step * trace.step, elements, people));
    std::erase_if(present, [](const auto& entry) { return entry.second.has_left(); });
  }
  file.write("</fcd-export>\n");
  file.finish();
}

}  // namespace lanefree
