#include "plan/lanes/reservation.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/interrupt.hpp"
#include "base/stopwatch.hpp"
#include "model/gates.hpp"
#include "plan/lanes/flow_courses.hpp"
#include "plan/lanes/ledger.hpp"

namespace lanefree::lanes {
namespace {

constexpr double gate_rounding = 1e-6;  // s

/// Seconds at the exit that it is worth to be a second sooner. They decide between runs that leave about together.
constexpr double worth_of_clearing = 0.2;
constexpr double worth_of_entering = 0.02;

struct Slot {
  Booking booking;
  const Run* run = nullptr;

  double cost() const {
    return booking.end() + worth_of_clearing * booking.leaves_junction() + worth_of_entering * booking.start;
  }

  GatePass pass(double time, const State& state) const {
    const VehicleType& type = booking.course->dynamics.type;
    return {time, state.speed, type.length, type.max_deceleration};
  }
  GatePass entry() const { return pass(booking.start, run->track.states.front()); }
  GatePass exit() const { return pass(booking.end(), run->track.states.back()); }
};

/// Books arrivals one at a time. Its clock, `now_`, never runs back, and no vehicle booked later enters before it.
class FlowBooker {
 public:
  FlowBooker(const Scenario& scenario, const FlowRequest& request, Policy policy, const TrackSink& sink)
      : site_(scenario), request_(request), policy_(policy), sink_(sink), ledger_(scenario.safety, policy) {
    for (const Arrival& arrival : request.arrivals) {
      const auto [entry, added] = courses_.try_emplace({arrival.movement, arrival.type});
      if (!added) continue;
      entry->second = flow_courses(site_, arrival.movement, arrival.type);
      for (const Course& course : entry->second) {
        for (const Run& run : course.runs) lead_ = std::max(lead_, run.times[course.first_inside]);
      }
    }
    for (int movement = 0; movement < std::ssize(site_.road.movements()); ++movement) {
      heads_.push_back(next_of(movement, 0));
    }
  }

  PlannedFlow run() {
    PlannedFlow planned;
    for (std::size_t index = call_next(); index < request_.arrivals.size(); index = call_next()) {
      throw_if_interrupted();
      const Stopwatch stopwatch;
      book(index, best_slot(request_.arrivals[index]));
      planned.latencies.push_back(static_cast<float>(stopwatch.seconds()));
      hand_over(now_);
    }
    hand_over(request_.duration);
    return planned;
  }

 private:
  using Lane = std::pair<int, int>;  ///< a leg, and a lane of it

  static Lane entry_lane(const Course& course) { return {course.leg, course.link.from_lane}; }
  Lane exit_lane(const Course& course) const {
    return {site_.road.movements()[course.link.movement].to, course.link.to_lane};
  }

  const std::vector<Course>& courses_of(const Arrival& arrival) const {
    return courses_.at({arrival.movement, arrival.type});
  }

  std::size_t next_of(int movement, std::size_t index) const {
    while (index < request_.arrivals.size() && request_.arrivals[index].movement != movement) ++index;
    return index;
  }

  /// When a lane's next vehicle may book. Under conflict-point booking, queues take turns however long each one is.
  double lane_opens(const Course& course) const {
    const auto last = last_in_.find(entry_lane(course));
    if (policy_ == Policy::whole_junction || last == last_in_.end()) return -never;
    return last->second.booking.enters_junction() - lead_;
  }

  /// The arrival that books next, or one past the last. Moves the clock on to when it does.
  std::size_t call_next() {
    std::pair next{never, request_.arrivals.size()};
    for (const std::size_t index : heads_) {
      if (index == request_.arrivals.size()) continue;
      const Arrival& arrival = request_.arrivals[index];
      double opens = never;
      for (const Course& course : courses_of(arrival)) opens = std::min(opens, lane_opens(course));
      next = std::min(next, {std::max(opens, arrival.time), index});
    }
    now_ = std::max(now_, next.first);
    // All who come from now on reach the junction after any vehicle whose turn has come.
    for (; !turns_.empty() && turns_.begin()->first <= next.first; turns_.erase(turns_.begin())) {
      now_ = std::max(now_, turns_.begin()->second - lead_);
    }
    ledger_.forget_before(now_);
    return now_ > request_.duration ? request_.arrivals.size() : next.second;
  }

  Slot earliest_slot(const Arrival& arrival, const Course& course, const Run& run) {
    const Scenario& scenario = site_.scenario;
    const double due = arrival.time + course.runs.front().times[course.first_inside];
    Slot slot{{.course = &course, .times = run.times, .turn = due}, &run};
    std::vector<Blocked> blocked = ledger_.blocked_starts(slot.booking);
    const GatePass leaving = slot.exit();
    for (const GatePass& other : passes_out_[exit_lane(course)]) {
      blocked.push_back({other.time - earliest_pass(scenario, leaving, other) - gate_rounding,
                         earliest_pass(scenario, other, leaving) - leaving.time + gate_rounding});
    }
    double wanted = now_;
    if (const auto last = last_in_.find(entry_lane(course)); last != last_in_.end()) {
      wanted = std::max(wanted, earliest_pass(scenario, last->second.entry(), slot.entry()) + gate_rounding);
    }
    slot.booking.start = earliest_free(std::move(blocked), wanted);
    return slot;
  }

  Slot best_slot(const Arrival& arrival) {
    Slot best;
    for (const Course& course : courses_of(arrival)) {
      if (lane_opens(course) > now_) continue;
      for (const Run& run : course.runs) {
        const Slot slot = earliest_slot(arrival, course, run);
        if (best.run == nullptr || slot.cost() < best.cost()) best = slot;
      }
    }
    return best;
  }

  void book(std::size_t index, const Slot& slot) {
    const Booking& booking = slot.booking;
    ledger_.add(booking);
    last_in_[entry_lane(*booking.course)] = slot;
    std::vector<GatePass>& passes = passes_out_[exit_lane(*booking.course)];
    passes.insert(std::ranges::upper_bound(passes, booking.end(), {}, &GatePass::time), slot.exit());
    while (passes.size() > 1 && passes[1].time < now_) passes.erase(passes.begin());
    if (policy_ == Policy::whole_junction) turns_.emplace(booking.turn, booking.enters_junction());
    unsent_.emplace(std::pair{booking.start, index}, slot.run);
    const int movement = request_.arrivals[index].movement;
    heads_[movement] = next_of(movement, index + 1);
  }

  /// Sends the tracks of those that have entered by `time`.
  void hand_over(double time) {
    for (; !unsent_.empty() && unsent_.begin()->first.first <= time; unsent_.erase(unsent_.begin())) {
      const auto [start, index] = unsent_.begin()->first;
      const Arrival& arrival = request_.arrivals[index];
      Track track = unsent_.begin()->second->track;
      for (double& knot : track.times) knot += start;
      track.id = arrival_id(site_.road, arrival, index);
      track.type = type_name(site_.scenario, arrival.type);
      track.way = site_.road.way_of(arrival.movement);
      sink_(index, std::move(track));
    }
  }

  Site site_;
  const FlowRequest& request_;
  Policy policy_;
  const TrackSink& sink_;
  Ledger ledger_;
  std::map<std::pair<int, int>, std::vector<Course>> courses_;  ///< by movement and type
  double lead_ = 0.0;                                           ///< s, the longest that any run takes to the junction
  double now_ = 0.0;
  std::vector<std::size_t> heads_;  ///< by movement, the first arrival that has not booked
  std::map<Lane, Slot> last_in_;
  std::map<Lane, std::vector<GatePass>> passes_out_;             ///< by time
  std::multimap<double, double> turns_;                          ///< when each booking enters the junction, by its turn
  std::map<std::pair<double, std::size_t>, const Run*> unsent_;  ///< by time of entry and arrival
};

}  // namespace

PlannedFlow reserve_flow(const Scenario& scenario, const FlowRequest& request, Policy policy, const TrackSink& sink) {
  return FlowBooker(scenario, request, policy, sink).run();
}

}  // namespace lanefree::lanes
