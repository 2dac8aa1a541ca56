#include "control/reservation/reservation.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <utility>

namespace lanefree::lanes {
namespace {

/// Seconds at the exit that it is worth to be a second sooner. They decide between runs that leave about together.
constexpr double worth_of_clearing = 0.2;
constexpr double worth_of_entering = 0.02;

struct Slot {
  Reservation booking;
  const LaneRun* run = nullptr;

  double cost() const {
    return booking.end() + worth_of_clearing * booking.leaves_junction() + worth_of_entering * booking.start;
  }
  GatePass entry() const { return entry_pass(*booking.route, *run, booking.start); }
  GatePass exit() const { return exit_pass(*booking.route, *run, booking.start); }
};

/// Books vehicles one at a time. Its clock, `now_`, never runs back, and no vehicle booked later enters before it.
class Reserver : public sim::ZoneController {
 public:
  Reserver(const RouteLibrary& routes, Policy policy)
      : routes_(routes), scenario_(routes.roadway().scenario), policy_(policy), table_(scenario_.safety, policy) {
    for (const auto& [traffic, of_class] : routes.all()) {
      for (const Route& route : of_class) {
        for (const LaneRun& run : route.runs) lead_ = std::max(lead_, run.times[route.first_inside]);
      }
    }
  }

  sim::Update update(sim::Zone& zone) override {
    for (const sim::Request& request : zone.new_requests()) waiting_[request.arrival.movement].push_back(request);
    for (sim::Update update{.on_request = true};; update.planned = true) {
      const auto [time, queue] = next_to_book(zone);
      update.next = time;
      if (time > zone.now()) return update;
      advance_clock(time, zone.now());
      const Slot slot = best_slot(queue->front().arrival);
      Track track = track_from(*slot.run, slot.booking.start);
      if (!zone.reserve(std::array{sim::Proposal{queue->front().id, &track}})) continue;
      book(slot);
      zone.admit(queue->front().id, std::move(track));
      queue->pop_front();
    }
  }

 private:
  using Waiting = std::deque<sim::Request>;

  /// When a lane's next vehicle may book. Under conflict-point booking, queues take turns however long each one is.
  double lane_opens(const Route& route) const {
    const auto last = last_in_.find(RouteLibrary::entry_gate(route));
    if (policy_ == Policy::whole_junction || last == last_in_.end()) return -never;
    return last->second.booking.enters_junction() - lead_;
  }

  /// Whether each lane that a vehicle could take has it, or an earlier one, waiting for people to cross.
  bool is_held_up(const sim::Request& request, const sim::Zone& zone) const {
    return std::ranges::all_of(routes_.of(request.arrival), [&](const Route& route) {
      return std::ranges::any_of(waiting_, [&](const auto& entry) {
        const Waiting& queue = entry.second;
        if (queue.empty() || queue.front().id > request.id || zone.may_plan(queue.front().id)) return false;
        return std::ranges::count(routes_.of(queue.front().arrival), RouteLibrary::entry_gate(route),
                                  RouteLibrary::entry_gate) > 0;
      });
    });
  }

  /// The queue whose first vehicle books next, and when.
  std::pair<double, Waiting*> next_to_book(const sim::Zone& zone) {
    std::pair<double, std::size_t> first{never, 0};
    Waiting* chosen = nullptr;
    for (auto& [movement, queue] : waiting_) {
      if (queue.empty() || is_held_up(queue.front(), zone)) continue;
      const auto& [id, arrival, lane] = queue.front();
      double opens = never;
      for (const Route& route : routes_.of(arrival)) opens = std::min(opens, lane_opens(route));
      if (const std::pair turn{std::max(opens, arrival.time), id}; turn < first) {
        first = turn;
        chosen = &queue;
      }
    }
    return {first.first, chosen};
  }

  void advance_clock(double turn, double present) {
    now_ = std::max(now_, present);
    // All who come from now on reach the junction after any vehicle whose turn has come.
    for (; !turns_.empty() && turns_.begin()->first <= turn; turns_.erase(turns_.begin())) {
      now_ = std::max(now_, turns_.begin()->second - lead_);
    }
    table_.forget_before(now_);
  }

  Slot earliest_slot(const Arrival& arrival, const Route& route, const LaneRun& run) {
    const double due = arrival.time + route.runs.front().times[route.first_inside];
    Slot slot{{.route = &route, .times = run.times, .turn = due}, &run};
    std::vector<Blocked> blocked = table_.blocked_starts(slot.booking);
    for (const GatePass& other : passes_out_[routes_.exit_gate(route)]) {
      blocked.push_back(blocked_by_exit(scenario_, slot.exit(), other));
    }
    double wanted = now_;
    if (const auto last = last_in_.find(RouteLibrary::entry_gate(route)); last != last_in_.end()) {
      wanted = std::max(wanted, earliest_pass(scenario_, last->second.entry(), slot.entry()) + gate_rounding);
    }
    slot.booking.start = earliest_free(std::move(blocked), wanted);
    return slot;
  }

  Slot best_slot(const Arrival& arrival) {
    Slot best;
    for (const Route& route : routes_.of(arrival)) {
      if (lane_opens(route) > now_) continue;
      for (const LaneRun& run : route.runs) {
        const Slot slot = earliest_slot(arrival, route, run);
        if (best.run == nullptr || slot.cost() < best.cost()) best = slot;
      }
    }
    return best;
  }

  void book(const Slot& slot) {
    const Reservation& booking = slot.booking;
    table_.add(booking);
    last_in_[RouteLibrary::entry_gate(*booking.route)] = slot;
    std::vector<GatePass>& passes = passes_out_[routes_.exit_gate(*booking.route)];
    passes.insert(std::ranges::upper_bound(passes, booking.end(), {}, &GatePass::time), slot.exit());
    while (passes.size() > 1 && passes[1].time < now_) passes.erase(passes.begin());
    if (policy_ == Policy::whole_junction) turns_.emplace(booking.turn, booking.enters_junction());
  }

  const RouteLibrary& routes_;
  const Scenario& scenario_;
  Policy policy_;
  ReservationTable table_;
  double lead_ = 0.0;  ///< s, the longest that any run takes to the junction
  double now_ = 0.0;
  std::map<int, Waiting> waiting_;                   ///< by movement
  std::map<int, Slot> last_in_;                      ///< by gate
  std::map<int, std::vector<GatePass>> passes_out_;  ///< by gate, in order of time
  std::multimap<double, double> turns_;              ///< when each booking enters the junction, by its turn
};

}  // namespace

std::unique_ptr<sim::ZoneController> make_reserver(const RouteLibrary& routes, Policy policy) {
  return std::make_unique<Reserver>(routes, policy);
}

}  // namespace lanefree::lanes
