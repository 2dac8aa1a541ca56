#include "signal/flow_job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "lanefree/error.hpp"
#include "model/mix.hpp"
#include "signal/signal_trace.hpp"
#include "signal/sumo/routes.hpp"

namespace lanefree::signals {
namespace {

/// Drivers come in this many kinds for each type, evenly over their spread, so that the routes do not grow with the
/// run.
constexpr int driver_kinds = 21;

/// m of road before a gate, beyond what it takes to stop. A queue that is longer still waits outside SUMO.
constexpr double feeder_room = 50.0;

/// Builds a stream, and the routes file that it refers to.
class StreamBuilder {
 public:
  StreamBuilder(const Scenario& scenario, const FlowSetup& setup)
      : scenario_(scenario), setup_(setup), junction_(*setup.junction) {
    for (const auto& [name, share] : setup.shares) add_kinds(name);
    for (int link = 0; link < std::ssize(junction_.links); ++link) {
      routes_ += fmt::format("  <route id=\"{}\" edges=\"{} {}\"/>\n", link, sumo::entry_edge(junction_, link),
                             sumo::exit_edge(junction_, link));
      for (const auto& [name, share] : setup.shares) make_room(flow_entrant(scenario, junction_, name, link));
    }
  }

  /// Metres of edge that it needs.
  double reach() const { return reach_ + stream_.feeder; }

  void fill(sumo::Job& job, const FlowRequest& flow, double road_length, Random random) {
    for (const Arrival& arrival : flow.arrivals) {
      const std::string& type = type_name(scenario_, arrival.type);
      const auto [choice, is_new] = choice_of_.try_emplace({arrival.movement, type}, stream_.choices.size());
      if (is_new) stream_.choices.push_back(lane_choices_of(arrival.movement, type, road_length));
      const int kind = first_kind_.at(type) + static_cast<int>(random.index(driver_kinds));
      stream_.arrivals.push_back({arrival.time, choice->second, kind});
    }
    stream_.duration = flow.duration;
    job.stream = std::move(stream_);
    job.routes = "<routes>\n" + routes_ + "</routes>\n";
  }

 private:
  void add_kinds(const std::string& name) {
    const VehicleType& type = scenario_.types.at(name);
    const double step = scenario_.signals.step;
    std::set<double> setbacks;
    for (const LinkGeometry& link : junction_.geometry.links) setbacks.insert(link.setback);
    first_kind_[name] = static_cast<int>(stream_.kinds.size());
    for (int kind = 0; kind < driver_kinds; ++kind) {
      const Driver driver = scaled(setup_.driver, 1 + setup_.driver.spread * ((2.0 * kind + 1) / driver_kinds - 1));
      stream_.kinds.push_back({fmt::format("kind{}", stream_.kinds.size()), driver});
      for (const double setback : setbacks) {
        routes_ += sumo::type_xml(sumo::type_id(stream_.kinds.back(), setback), type, driver, 1.0, setback, step);
      }
    }
  }

  void make_room(const Entrant& entrant) {
    const VehicleType& type = entrant.type;
    stream_.feeder = std::max(stream_.feeder, std::pow(type.max_speed, 2) / (2 * type.max_deceleration) + feeder_room);
    reach_ = std::max({reach_, entrant.to_line + type.length, sumo::removal_position(junction_, entrant)});
  }

  std::vector<sumo::LaneChoice> lane_choices_of(int movement, const std::string& type, double road_length) const {
    if (const auto reason = too_wide(junction_.road, movement, scenario_.types.at(type))) {
      throw InputError(fmt::format("type \"{}\" cannot be put in a lane for the signals: {}", type, *reason));
    }
    std::vector<sumo::LaneChoice> lane_choices;
    for (const int link : junction_.links_of(movement)) {
      Entrant entrant = flow_entrant(scenario_, junction_, type, link);
      const double gate = road_length - entrant.to_line;
      entrant.to_line = std::max(entrant.to_line, 0.0);  // on the shortest of legs, the line counts from the gate
      lane_choices.push_back({.trip = sumo::trip_of(junction_, entrant, setup_.discharges.at(type)[link].headway),
                              .route = std::to_string(link),
                              .lane = junction_.links[link].from_lane,
                              .gate = gate,
                              .removal = sumo::removal_position(junction_, entrant),
                              .speed_factor = sumo::speed_factor(scenario_, junction_, type, link),
                              .time_gap_scale = setup_.time_gap_scales[link],
                              .equivalent = setup_.equivalents[link]});
    }
    return lane_choices;
  }

  const Scenario& scenario_;
  const FlowSetup& setup_;
  const Junction& junction_;
  sumo::Stream stream_;
  std::string routes_;
  double reach_ = 0.0;  ///< m, without the feeder
  std::map<std::string, int> first_kind_;
  std::map<std::pair<int, std::string>, int> choice_of_;
};

sumo::Recording recording_of(const SimulatedFlowRequest& request, double step) {
  if (request.record_for <= 0) return {};
  const auto steps = [&](double time) { return static_cast<int>(std::lround(std::clamp(time / step, 0.0, 1e9))); };
  return {steps_per_sample(step), steps(request.record_from), steps(request.record_from + request.record_for)};
}

}  // namespace

sumo::Job flow_job(Runner& runner, const Scenario& scenario, const FlowSetup& setup,
                   const SimulatedFlowRequest& request) {
  StreamBuilder builder(scenario, setup);
  const sumo::NetworkPlan plan = sumo::plan_network(scenario, *setup.junction, request.policy, builder.reach());
  sumo::Job job{.net = runner.network(plan)};
  Random random(request.flow.seed);
  set_program(job, scenario, *setup.junction, request.policy, random);
  job.program.continuous = true;
  for (std::size_t phase = 0; phase < setup.greens.size(); ++phase) {
    job.program.layout.phases[phase].timing.green = setup.greens[phase];
  }
  job.recording = recording_of(request, job.program.settings.step);
  builder.fill(job, request.flow, plan.road_length, random.fork());
  return job;
}

}  // namespace lanefree::signals
