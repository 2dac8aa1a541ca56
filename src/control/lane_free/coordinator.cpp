#include "control/lane_free/coordinator.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include "base/invariant.hpp"
#include "control/lane_free/admission.hpp"
#include "control/lane_free/libraries.hpp"
#include "model/errors.hpp"
#include "sim/known_queue.hpp"
#include "sim/splice.hpp"

namespace lanefree::lane_free {
namespace {

constexpr double usual_wait = 2.0;  // s, which is no queue yet

/// The vehicles outside one incoming lane. The coordinator knows only the first.
struct Entrance {
  std::deque<sim::Request> waiting;
  std::optional<GatePass> last_entry;
  std::optional<double> refused_since;  // s, of the first
  double next_search = 0.0;             // s
};

class Coordinator : public sim::ZoneController {
 public:
  Coordinator(const Scenario& scenario, Libraries libraries, Options options);
  sim::Update update(sim::Zone& road) override;

 private:
  int entry_gate(const RoadLink& link) const { return gate_of(road_.movements()[link.movement].from, link.from_lane); }
  static const Arrival& first_at(const Entrance& entrance) { return entrance.waiting.front().arrival; }
  static bool may_plan(const Entrance& entrance, const sim::Zone& road) {
    return !entrance.waiting.empty() && road.may_plan(entrance.waiting.front().id);
  }
  void join_queue(const sim::Request& request);
  void leave_queue(std::size_t id);
  bool must_give_way(const Entrance& entrance) const;
  bool try_to_admit(int gate, sim::Zone& road);
  bool admit_who_fits(sim::Zone& road);
  Manner manner(const sim::Zone& road) const;
  double longest_wait(double time) const;
  sim::Update plan_ahead(sim::Zone& road);

  const Scenario& scenario_;
  Options options_;
  Road road_;
  ControlZone zone_;
  Admitter admitter_;
  Libraries libraries_;
  std::map<int, Entrance> entrances_;  // by gate
};

Coordinator::Coordinator(const Scenario& scenario, Libraries libraries, Options options)
    : scenario_(scenario),
      options_(std::move(options)),
      road_(scenario.intersection),
      zone_(scenario),
      admitter_(options_.effort),
      libraries_(std::move(libraries)) {}

/// The shortest queue of a lane that serves its movement, or the one that has been free the longest.
void Coordinator::join_queue(const sim::Request& request) {
  const auto load = [](const Entrance& entrance) {
    return std::pair(entrance.waiting.size(), entrance.last_entry ? entrance.last_entry->time : -1.0);
  };
  Entrance* best = nullptr;
  for (const auto& [key, library] : libraries_) {
    const RoadLink& link = road_.links()[key.first];
    if (link.movement != request.arrival.movement || key.second != request.arrival.type) continue;
    if (request.lane.value_or(link.from_lane) != link.from_lane) continue;
    Entrance& entrance = entrances_[entry_gate(link)];
    if (best == nullptr || load(entrance) < load(*best)) best = &entrance;
  }
  LANEFREE_INVARIANT(best != nullptr || request.lane);  // one that has no way from its own lane keeps to that lane
  if (best != nullptr) best->waiting.push_back(request);
}

void Coordinator::leave_queue(std::size_t id) {
  for (auto& [gate, entrance] : entrances_) {
    if (std::erase_if(entrance.waiting, [&](const sim::Request& one) { return one.id == id; }) > 0) {
      entrance.refused_since.reset();
    }
  }
}

/// Others hold back for a vehicle that is refused again and again. The zone then empties until it fits, as it must,
/// so no approach starves. They also hold back for one that has queued much longer, which evens out the delays.
bool Coordinator::must_give_way(const Entrance& entrance) const {
  constexpr double longest_refusal = 4.0;  // s
  constexpr double head_start = 20.0;      // s
  return std::ranges::any_of(entrances_, [&](const auto& entry) {
    const Entrance& other = entry.second;
    if (!other.refused_since || entrance.refused_since) return false;
    return zone_.now() - *other.refused_since > longest_refusal ||
           first_at(entrance).time - first_at(other).time > head_start;
  });
}

/// Returns whether it searched.
bool Coordinator::try_to_admit(int gate, sim::Zone& road) {
  Entrance& entrance = entrances_.at(gate);
  const Arrival& arrival = first_at(entrance);
  const VehicleType& type = type_at(scenario_, arrival.type);
  const auto pass_of = [&](const TrajectoryLibrary& library) {
    return GatePass{zone_.now(), library.entry().speed, type.length, type.max_deceleration};
  };
  std::vector<TrajectoryLibrary*> open;
  for (auto& [key, library] : libraries_) {
    const RoadLink& link = road_.links()[key.first];
    if (key.second != arrival.type || link.movement != arrival.movement || entry_gate(link) != gate) continue;
    if (!entrance.last_entry || zone_.now() >= earliest_pass(scenario_, *entrance.last_entry, pass_of(library)))
      open.push_back(&library);
  }
  if (open.empty() || must_give_way(entrance)) return false;

  std::optional<Admission> admission = admitter_.search(zone_, open, manner(road));
  if (!admission || (options_.fail && options_.fail(zone_.now())) ||
      !zone_.admit({entrance.waiting.front().id, admission->library->entry(), admission->library->exit_gate()},
                   admission->agent, std::move(admission->paths), road)) {
    entrance.refused_since = entrance.refused_since.value_or(zone_.now());
    entrance.next_search = zone_.now() + 2.5 * zone_.step();  // any sooner, little has changed
    return true;
  }
  admitter_.observe(zone_.paths().back(), zone_.now());
  entrance.waiting.pop_front();
  entrance.last_entry = pass_of(*admission->library);
  entrance.refused_since.reset();
  return true;
}

/// Longest waiting first. Returns whether it searched.
bool Coordinator::admit_who_fits(sim::Zone& road) {
  std::vector<std::pair<std::size_t, int>> firsts;
  for (auto& [gate, entrance] : entrances_) {
    if (!may_plan(entrance, road)) {
      entrance.refused_since.reset();
    } else if (zone_.now() >= entrance.next_search) {
      firsts.emplace_back(entrance.waiting.front().id, gate);
    }
  }
  std::ranges::sort(firsts);
  if (!firsts.empty()) zone_.avoid(road.occupied_areas());
  bool searched = false;
  for (const auto& [arrival, gate] : firsts) searched = try_to_admit(gate, road) || searched;
  return searched;
}

/// Seconds by `time`, among those that have no plan yet.
double Coordinator::longest_wait(double time) const {
  double longest = 0.0;
  for (const auto& [gate, entrance] : entrances_) {
    if (!entrance.waiting.empty()) longest = std::max(longest, time - first_at(entrance).time);
  }
  return longest;
}

/// It is gentle under comfort limits, while the traffic is so light that nobody has to wait.
Manner Coordinator::manner(const sim::Zone& road) const {
  constexpr double slight_wait = 1.0;  // s
  const double wait = longest_wait(zone_.now());
  return {.may_revise = road.can_revise(),
          .queued = wait > usual_wait,
          .gentle = scenario_.errors.comfort != Comfort() && wait < slight_wait};
}

/// Where a plan cannot be changed once it is sent, the grid runs ahead of the road while there are queues. Plans are
/// then made early and sent late, and can make room for others meanwhile. A lead delays a vehicle that comes to an
/// empty lane, so it is never more than the queues have waited anyway, nor than the range of coordination allows.
sim::Update Coordinator::plan_ahead(sim::Zone& road) {
  constexpr double useful_lead = 8.0;  // s; by then a vehicle is nearly out
  const double longest_lead = std::min(useful_lead, sim::known_time(scenario_));
  // While any waits for people, the grid falls back to the road, so that it can enter as soon as they have gone.
  const bool is_stopped = std::ranges::any_of(
      entrances_, [&](const auto& entry) { return !entry.second.waiting.empty() && !may_plan(entry.second, road); });
  const double lead = is_stopped ? 0.0 : std::clamp(longest_wait(road.now()) - usual_wait, 0.0, longest_lead);
  const double round = scaled(scenario_.errors).planning_time;
  sim::Update update;
  if (zone_.now() <= road.now() + lead + sim::same_instant) {
    update.planned = admit_who_fits(road);
    // To gain on the road, a round must move the grid on by more than the time that it takes.
    const int steps = update.planned && lead > 0 ? 1 + static_cast<int>(round / zone_.step()) : 1;
    for (int step = 0; step < steps; ++step) zone_.advance();
  }
  update.next = std::max(zone_.now() - lead, road.now() + std::min(zone_.step() / 2, zone_.now() - road.now()));
  zone_.send_before(std::max(update.next, road.now() + round) + sim::same_instant, road);
  return update;
}

sim::Update Coordinator::update(sim::Zone& road) {
  for (const sim::Request& request : road.new_requests()) join_queue(request);
  for (const std::size_t id : road.withdrawn()) leave_queue(id);
  while (zone_.now() < road.now()) zone_.advance();
  if (!road.can_revise()) return plan_ahead(road);
  if (zone_.now() > road.now()) return {zone_.now()};
  const bool searched = admit_who_fits(road);
  zone_.advance();
  return {.next = zone_.now(), .planned = searched};
}

}  // namespace

std::unique_ptr<sim::ZoneController> make_coordinator(const Scenario& scenario,
                                                      const std::vector<TrafficClass>& classes, std::uint64_t seed,
                                                      const Options& options) {
  return coordinators(scenario, classes, seed, options)(seed);
}

flow::ZoneControllerFactory coordinators(const Scenario& scenario, const std::vector<TrafficClass>& classes,
                                         std::uint64_t seed, const Options& options) {
  return [&scenario, libraries = lay_libraries(scenario, classes, seed), options](std::uint64_t) {
    return std::make_unique<Coordinator>(scenario, libraries, options);
  };
}

}  // namespace lanefree::lane_free
