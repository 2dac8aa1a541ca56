#include "signal/stream_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lanefree/error.hpp"
#include "signal/signal_trace.hpp"
#include "signal/sumo/routes.hpp"

namespace lanefree::signals {
namespace {

/// Drivers come in this many kinds for each type, evenly over their spread, so that the routes do not grow with the
/// run.
constexpr int driver_kinds = 21;

/// m of road before a gate, beyond what it takes to stop. A queue that is longer still waits outside SUMO.
constexpr double feeder_room = 50.0;

sumo::Recording recording_of(const SimulatedFlowRequest& request, double step) {
  if (request.record_for <= 0) return {};
  const auto steps = [&](double time) { return static_cast<int>(std::lround(std::clamp(time / step, 0.0, 1e9))); };
  return {steps_per_sample(step), steps(request.record_from), steps(request.record_from + request.record_for)};
}

}  // namespace

void StreamBuilder::add_type(const std::string& name, const Driver& driver, const JunctionGeometry& geometry) {
  const VehicleType& type = scenario_.types.at(name);
  std::set<double> setbacks;
  for (const LinkGeometry& link : geometry.links) setbacks.insert(link.setback);
  first_kind_[name] = static_cast<int>(stream_.kinds.size());
  for (int kind = 0; kind < driver_kinds; ++kind) {
    const Driver one = scaled(driver, 1 + driver.spread * ((2.0 * kind + 1) / driver_kinds - 1));
    stream_.kinds.push_back({fmt::format("kind{}", stream_.kinds.size()), one});
    for (const double setback : setbacks) {
      routes_ +=
          sumo::type_xml(sumo::type_id(stream_.kinds.back(), setback), type, one, 1.0, setback, scenario_.signals.step);
    }
  }
}

void StreamBuilder::add_route(int link, const std::vector<std::string>& edges) {
  routes_ += fmt::format("  <route id=\"{}\" edges=\"{}\"/>\n", link, fmt::join(edges, " "));
}

void StreamBuilder::make_room(const VehicleType& type, double warning) {
  stream_.feeder = std::max({stream_.feeder, std::pow(type.max_speed, 2) / (2 * type.max_deceleration) + feeder_room,
                             warning * type.max_speed});
}

void StreamBuilder::fill(sumo::Job& job, const Road& road, const SimulatedFlowRequest& request,
                         const LaneChoices& lane_choices, Random random) {
  std::map<std::pair<int, std::string>, int> choice_of;
  for (const Arrival& arrival : request.flow.arrivals) {
    const std::string& type = type_name(scenario_, arrival.type);
    const auto [choice, is_new] = choice_of.try_emplace({arrival.movement, type}, stream_.choices.size());
    if (is_new) {
      if (const auto reason = too_wide(road, arrival.movement, scenario_.types.at(type))) {
        throw InputError(fmt::format("type \"{}\" cannot be put in a lane for the signals: {}", type, *reason));
      }
      stream_.choices.push_back(lane_choices(arrival.movement, type));
    }
    const int kind = first_kind_.at(type) + static_cast<int>(random.index(driver_kinds));
    stream_.arrivals.push_back({arrival.time, choice->second, kind});
  }
  stream_.duration = request.flow.duration;
  job.stream = std::move(stream_);
  job.routes = "<routes>\n" + routes_ + "</routes>\n";
  job.recording = recording_of(request, job.program.settings.step);
}

}  // namespace lanefree::signals
