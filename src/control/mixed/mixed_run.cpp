#include "control/mixed/mixed_run.hpp"

#include <algorithm>
#include <map>
#include <variant>

#include "base/interrupt.hpp"
#include "control/mixed/entrances.hpp"
#include "control/mixed/following.hpp"
#include "control/mixed/signal_heads.hpp"
#include "plan/lanes/tracking.hpp"
#include "sim/simulator.hpp"

namespace lanefree::mixed {
namespace {

/// s that a human driver waits at a red that rests, at most, before the signal is started.
constexpr double longest_rest = 30.0;

/// s in which nothing inside has moved, after which it never will. No red or walk is as long.
constexpr double gridlock_time = 400.0;

/// s for which one that has left is still followed.
constexpr double exit_memory = 8.0;

signals::Program program_of(const RunSetup& setup) {
  signals::Program program{setup.signal.junction->layout, setup.scenario.signals, SignalPolicy::webster, {}, true};
  for (std::size_t phase = 0; phase < setup.signal.greens.size(); ++phase) {
    program.layout.phases[phase].timing.green = setup.signal.greens[phase];
  }
  return program;
}

class MixedRun {
 public:
  MixedRun(const RunSetup& setup, const FlowRequest& request, std::unique_ptr<sim::ZoneController> coordinator,
           const TrackSink& sink, const PeopleSink& people, Crossed& crossed)
      : setup_(setup),
        request_(request),
        junction_(*setup.signal.junction),
        sink_(sink),
        people_(people),
        crossed_(crossed),
        traffic_{std::vector<Approach>(setup.table.lanes())},
        lights_(program_of(setup)),
        crossings_(setup.scenario, request),
        planned_(setup.scenario, setup.table, traffic_, lights_),
        right_of_way_(setup.table, junction_, traffic_, lights_, planned_, crossings_),
        zone_(setup.scenario, request, std::move(coordinator), planned_, crossings_,
              {[this](std::size_t id, const Track& track) { entrances_.leave_for_track(id, track); },
               [this](std::size_t id) { entrances_.queue_again(id); }}),
        entrances_(setup, request, traffic_, planned_, right_of_way_, zone_) {}

  PlannedFlow to_end() {
    result_.signal_heads = signal_heads(setup_.scenario, junction_, setup_.table.lanes());
    for (std::int64_t steps = 0; !result_.gridlock; ++steps) {
      throw_if_interrupted();
      traffic_.now = static_cast<double>(steps) * step;
      const bool is_open = traffic_.now <= request_.duration;
      if (!is_open && std::ranges::all_of(traffic_.inside, has_left)) break;
      if (is_open) {
        entrances_.queue_up();
      } else {
        for (Approach& approach : traffic_.approaches) approach.outside.clear();
      }
      run_signal();
      serve_pedestrians();
      right_of_way_.update();
      entrances_.let_in();
      zone_.plan_until(traffic_.now + step);
      drive();
      hand_over(traffic_.now);
    }
    hand_over(never);
    result_.latencies = zone_.latencies();
    result_.walk_signals = crossings_.signals();
    return std::move(result_);
  }

 private:
  static bool has_left(const LaneVehicle& one) { return one.left.has_value(); }

  /// The vehicle that is next to pass a lane's stop line and needs the signal for it; null if there is none.
  const LaneVehicle* caller_in(const Approach& approach) const {
    for (const LaneVehicle* one : approach.inside) {
      if (one->leave == Leave::to_line || one->knot.distance < one->route->route.to_line) return one;
    }
    return entrances_.needs_signal(approach) ? &approach.outside.front() : nullptr;
  }

  void run_signal() {
    signals::Traffic calls(junction_.links.size());
    int calling = 0;
    int planning = 0;
    bool is_clear = true;
    for (const Approach& approach : traffic_.approaches) {
      const LaneVehicle* caller = caller_in(approach);
      planning += caller == nullptr && entrances_.awaits_track(approach) ? 1 : 0;
      if (caller == nullptr) continue;
      ++calling;
      if (lights_.mode() == TrafficLights::Mode::resuming) is_clear = is_clear && planned_.are_clear_of(*caller, never);
      const bool is_due = caller->entered <= traffic_.now || lights_.mode() != TrafficLights::Mode::running ||
                          setup_.strategy == Strategy::wait_for_red;
      for_possible_routes(setup_.table, true, *caller,
                          [&](const LaneRoute& its) { calls[its.link].incoming += is_due ? 1 : 0; });
    }
    lights_.update(traffic_.now, calls);
    if (calling == 0) last_uncalled_ = traffic_.now;
    if (calling == 0) lights_.rest_when_greens_are_served();
    // Resting pays while a third of the lanes with traffic still flow, since each carries about three signalled ones.
    const bool rest_pays = setup_.strategy == Strategy::wait_for_red && 2 * planning > calling;
    if (calling > 0 && (!rest_pays || traffic_.now - last_uncalled_ > longest_rest)) lights_.ask_to_resume();
    if (is_clear) lights_.start();
    record_lights(result_.signal_heads, junction_, lights_, traffic_.now);
  }

  void serve_pedestrians() {
    const double until = traffic_.now + setup_.scenario.safety.time_gap + 2 * step;
    for (const LaneVehicle& one : traffic_.inside) keep_people_off(one, crossings_, until);
    const bool is_running = lights_.mode() == TrafficLights::Mode::running;
    crossings_.set_deadlines(!is_running);
    crossings_.advance(traffic_.now);
    if (lights_.mode() == TrafficLights::Mode::resting) crossings_.reserve_for_those_waiting(entrances_.longest_wait());
    for (std::size_t index = 0; is_running && index < crossings_.crossings().size(); ++index) {
      const sim::CrossingSignals::Crossing& crossing = crossings_.crossings()[index];
      if (!crossing.waiting.empty() && !crossing.is_called && lights_.call_crossing(crossing.place.leg))
        crossings_.call(index);
    }
  }

  Bounds bounds_of(const LaneVehicle& one) const {
    Bounds bounds{.stop = right_of_way_.leave_ends(one)};
    if (one.left) return bounds;
    mind_crossings(bounds, one, crossings_, traffic_.now);
    const double lag = encroachment_lag(setup_.scenario);
    for (const LaneVehicle* ahead : traffic_.approaches[one.route->lane].inside) {
      if (ahead == &one) break;
      give_way(bounds, setup_.table, one, *ahead, lag);
    }
    if (one.leave == Leave::to_line) return bounds;
    for (const LaneVehicle& other : traffic_.inside) {
      if (other.rank < one.rank && other.route->lane != one.route->lane)
        give_way(bounds, setup_.table, one, other, lag);
    }
    return bounds;
  }

  void drive() {
    std::vector<Bounds> all;
    all.reserve(traffic_.inside.size());
    for (const LaneVehicle& one : traffic_.inside) all.push_back(bounds_of(one));
    auto bounds = all.begin();
    bool is_stuck = false;
    bool has_moved = false;
    for (LaneVehicle& one : traffic_.inside) {
      const bool was_inside = !one.left;
      one.advance(traffic_.now, *bounds++);
      is_stuck |= was_inside && one.knot.time > gridlock_time;
      has_moved |= was_inside && one.knot.speed > 0;
      if (was_inside && one.left) finish(one);
    }
    result_.gridlock = is_stuck && !has_moved;
    const auto is_gone = [&](const LaneVehicle& one) { return one.left && *one.left + exit_memory < traffic_.now; };
    for (Approach& approach : traffic_.approaches) {
      std::erase_if(approach.inside, [&](const LaneVehicle* one) { return is_gone(*one); });
    }
    traffic_.inside.remove_if(is_gone);
    planned_.forget_past();
  }

  void finish(const LaneVehicle& one) {
    if (!one.is_automated) {
      finished_[{one.entered, one.id}] = std::pair(Passage{one.entered, one.left}, one.driven_path());
      return;
    }
    ++(one.crossed_on_red ? crossed_.on_red : crossed_.in_lanes);
    finished_[{one.entered, one.id}] = lanes::without_idle_knots(one.track);
  }

  /// In order of entry, as far as everyone has left.
  void hand_over(double time) {
    for (auto& [id, track] : zone_.take_finished(time)) {
      ++crossed_.lane_free;
      const double entered = track.times.front();
      finished_[{entered, id}] = std::move(track);
    }
    double first_inside = zone_.first_entry();
    for (const LaneVehicle& one : traffic_.inside) {
      if (!one.left && time != never) first_inside = std::min(first_inside, one.entered);
    }
    for (; !finished_.empty() && finished_.begin()->first.first < first_inside; finished_.erase(finished_.begin())) {
      auto& [entry, result] = *finished_.begin();
      const auto [entered, id] = entry;
      crossings_.hand_over(entered, people_);
      if (Track* track = std::get_if<Track>(&result)) {
        sink_(id, sim::named_track(setup_.scenario, junction_.road, request_.arrivals[id], id, std::move(*track)));
      } else {
        auto& [passage, path] = std::get<1>(result);
        people_.driver(id, passage, std::move(path));
      }
    }
    if (time == never) crossings_.hand_over(time, people_);
  }

  const RunSetup& setup_;
  const FlowRequest& request_;
  const signals::Junction& junction_;
  const TrackSink& sink_;
  const PeopleSink& people_;
  Crossed& crossed_;
  LaneTraffic traffic_;
  TrafficLights lights_;
  sim::CrossingSignals crossings_;
  PlannedTracks planned_;
  RightOfWay right_of_way_;
  LaneFreeZone zone_;
  Entrances entrances_;
  double last_uncalled_ = 0.0;  ///< s at which nobody needed the signal
  std::map<std::pair<double, std::size_t>, std::variant<Track, std::pair<Passage, DrivenPath>>> finished_;
  PlannedFlow result_;
};

}  // namespace

PlannedFlow run_mixed(const RunSetup& setup, const FlowRequest& request,
                      std::unique_ptr<sim::ZoneController> coordinator, const TrackSink& sink, const PeopleSink& people,
                      Crossed& crossed) {
  return MixedRun(setup, request, std::move(coordinator), sink, people, crossed).to_end();
}

}  // namespace lanefree::mixed
