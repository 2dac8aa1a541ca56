#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/files.hpp"
#include "geometry/vector.hpp"
#include "io/csv.hpp"
#include "io/trace_files.hpp"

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

/// Adds a vehicle's elements to the text of each time step.
void add_fcd_vehicle(const TraceVehicle& vehicle, std::map<long, std::string>& steps) {
  const std::string id = xml_attribute(vehicle.id);
  const std::string type = xml_attribute(vehicle.type);
  double driven = 0.0;
  for (std::size_t k = 0; k < vehicle.samples.size(); ++k) {
    const TraceSample& sample = vehicle.samples[k];
    if (k > 0) driven += norm(position(sample.pose) - position(vehicle.samples[k - 1].pose));
    const Point bumper = position(sample.pose) + vehicle.length / 2 * direction(sample.pose.heading);
    steps[vehicle.first_step + static_cast<long>(k)] += fmt::format(
        "    <vehicle id=\"{}\" x=\"{:.3f}\" y=\"{:.3f}\" angle=\"{:.2f}\" type=\"{}\" speed=\"{:.3f}\" "
        "pos=\"{:.3f}\" slope=\"0.00\" acceleration=\"{:.3f}\"/>\n",
        id, bumper.x, bumper.y, compass_degrees(sample.pose.heading), type, std::max(0.0, sample.speed), driven,
        sample.acceleration);
  }
}

}  // namespace

void export_trace_csv(const Trace& trace, const std::filesystem::path& path) {
  std::string text = "time,id,type,x,y,heading,speed,acceleration,steering\n";
  for (const TraceVehicle& vehicle : trace.vehicles) {
    const std::string names = csv_cell(vehicle.id) + ',' + csv_cell(vehicle.type);
    long step = vehicle.first_step;
    for (const auto& [pose, speed, acceleration, steering] : vehicle.samples) {
      text += fmt::format("{:.4f},{},{:.4f},{:.4f},{:.5f},{:.4f},{:.4f},{:.5f}\n", step++ * trace.step, names, pose.x,
                          pose.y, pose.heading, speed, acceleration, steering);
    }
  }
  write_file(path, text);
}

void export_trace_fcd(const Trace& trace, const std::filesystem::path& path) {
  std::map<long, std::string> steps;
  for (const TraceVehicle& vehicle : trace.vehicles) add_fcd_vehicle(vehicle, steps);
  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<fcd-export>\n";
  for (const auto& [step, vehicles] : steps) {
    text += fmt::format("  <timestep time=\"{:.4f}\">\n{}  </timestep>\n", step * trace.step, vehicles);
  }
  write_file(path, text + "</fcd-export>\n");
}

}  // namespace lanefree
