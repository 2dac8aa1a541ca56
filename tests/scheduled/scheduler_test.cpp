#include "control/scheduled/scheduler.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "control/reservation/reservation.hpp"
#include "control/scheduled/earliest_starts.hpp"
#include "lanes/scenes.hpp"
#include "sim/simulator.hpp"
#include "support/classes.hpp"
#include "support/roads.hpp"
#include "verify/flow_judge.hpp"

namespace lanefree::scheduled {
namespace {

using Tracks = std::map<std::size_t, Track>;

constexpr double through_time = 110 / 13.9;              // s across the default cross
constexpr double gate_headway = 0.5 + (1 + 4.5) / 13.9;  // s

const OffsetTable& default_table() {
  static const OffsetTable table(Scenario{}, traffic_classes({}, Road(Intersection{})));
  return table;
}

Arrival coming(double time, const char* from, const char* to) {
  return {time, Road(Intersection{}).find_movement(Way{from, to}).value_or(-1)};
}

std::vector<Arrival> arrivals_at(Scenario scenario, double volume, double duration) {
  scenario.demand.volume = volume;
  return make_arrivals(scenario, Road(scenario.intersection), 1.0, duration, 3);
}

/// By arrival. The judge must pass them all.
Tracks judged(const Scenario& scenario, const std::vector<Arrival>& arrivals, double duration,
              sim::ZoneController& controller) {
  Tracks tracks;
  FlowJudge judge(scenario);
  sim::simulate(scenario, {arrivals, duration}, controller, [&](std::size_t index, const Track& track) {
    EXPECT_GE(track.times.front(), arrivals[index].time);
    judge.add(track);
    tracks[index] = track;
  });
  for (const Fault& fault : judge.verdict().faults) ADD_FAILURE() << fault.message;
  return tracks;
}

Tracks on_default_cross(const std::vector<Arrival>& arrivals, double duration, const Options& options = {}) {
  return judged({}, arrivals, duration, *make_scheduler(default_table(), options));
}

Tracks first_come_first_served(const Scenario& scenario, const std::vector<Arrival>& arrivals, double duration) {
  lanes::RouteLibrary routes(scenario);
  routes.prepare(testing::classes_of(arrivals));
  return judged(scenario, arrivals, duration, *make_reserver(routes, lanes::Policy::conflict_point));
}

double count_out_by(const Tracks& tracks, double time) {
  return static_cast<double>(
      std::ranges::count_if(tracks, [&](const auto& entry) { return entry.second.times.back() <= time; }));
}

/// Keeps the grants in order, and wakes the controller `lag` seconds after it asked.
class LaggingZone : public sim::Zone {
 public:
  double now() const override { return now_; }
  std::span<const sim::Request> new_requests() const override { return requests_; }
  bool is_open() const override { return true; }
  std::optional<State> state_of(std::size_t /*id*/) override { return std::nullopt; }
  void revise(std::size_t /*id*/, const Track& /*rest*/) override { ADD_FAILURE() << "a track is final"; }
  void admit(std::size_t id, Track track) override {
    EXPECT_GE(track.times.front(), now_);
    track.type = "car";
    grants.emplace_back(id, std::move(track));
  }

  /// Presents them all at once, and goes on until the controller has nothing left to do.
  void serve(sim::ZoneController& controller, const std::vector<Arrival>& arrivals, double lag) {
    for (std::size_t id = 0; id < arrivals.size(); ++id) requests_.push_back({id, arrivals[id]});
    for (double next = controller.update(*this).next; std::isfinite(next); next = controller.update(*this).next) {
      ASSERT_GT(next, now_);
      requests_.clear();
      now_ = next + lag;
    }
    requests_.clear();
  }

  std::vector<std::pair<std::size_t, Track>> grants;

 private:
  double now_ = 0.0;
  std::vector<sim::Request> requests_;
};

std::vector<Arrival> standing_queues() {
  std::vector<Arrival> arrivals = arrivals_at({}, 9000, 16);
  for (Arrival& arrival : arrivals) arrival.time = 0.0;
  return arrivals;
}

TEST(Scheduler, ALoneVehicleLosesNoTime) {
  const Track track = on_default_cross({coming(2, "S", "N")}, 10).at(0);
  EXPECT_EQ(track.times.front(), 2);
  EXPECT_NEAR(track.times.back(), 2 + through_time, 1e-3);
}

TEST(Scheduler, AQueueGoingStraightOnLeavesAtTheGatesHeadway) {
  const Tracks tracks = on_default_cross(std::vector(10, coming(0, "S", "N")), 20);
  ASSERT_EQ(tracks.size(), 10U);
  for (const auto& [id, track] : tracks) EXPECT_NEAR(track.times.back(), through_time + id * gate_headway, 5e-3);
}

TEST(Scheduler, GetsFourThatComeTogetherOutSoonerThanFirstComeFirstServed) {
  const std::vector<Arrival> arrivals = {coming(0, "S", "W"), coming(0, "N", "S"), coming(0, "E", "W"),
                                         coming(0, "W", "N")};
  const auto sum_of_exits = [](const Tracks& tracks) {
    double sum = 0.0;
    for (const auto& [id, track] : tracks) sum += track.times.back();
    return sum;
  };
  EXPECT_LT(sum_of_exits(on_default_cross(arrivals, 20)),
            sum_of_exits(first_come_first_served({}, arrivals, 20)) - 0.5);
}

TEST(Scheduler, CarriesMoreThanFirstComeFirstServedAndMoreStillIfItSeesFarther) {
  constexpr double duration = 200;
  const std::vector<Arrival> arrivals = arrivals_at({}, 11000, duration);
  const auto flow = [](const Tracks& tracks) {
    return (count_out_by(tracks, duration) - count_out_by(tracks, 20)) * 3600 / (duration - 20);
  };
  const double usual = flow(on_default_cross(arrivals, duration));
  EXPECT_GT(usual, 8400);
  EXPECT_GT(usual, 1.15 * flow(first_come_first_served({}, arrivals, duration)));
  EXPECT_GT(flow(on_default_cross(arrivals, duration, {.queue_depth = 4})), usual);
}

TEST(Scheduler, KeepsEachLanesOrder) {
  const Road road(Intersection{});
  const std::vector<Arrival> arrivals = arrivals_at({}, 12000, 30);
  for (const int depth : {1, 3}) {
    std::map<int, double> last_entry;
    for (const auto& [id, track] : on_default_cross(arrivals, 30, {.queue_depth = depth})) {
      double& last = last_entry.try_emplace(road.movements()[arrivals[id].movement].from, -1.0).first->second;
      EXPECT_GT(track.times.front(), last);
      last = track.times.front();
    }
  }
}

TEST(Scheduler, KnowsNothingOfAVehicleUntilTheOneBeforeItHasASlot) {
  const Road road(Intersection{});
  const std::vector<Arrival> arrivals = standing_queues();
  const auto leg_of = [&](std::size_t id) { return road.movements()[arrivals[id].movement].from; };
  LaggingZone zone;
  zone.serve(*make_scheduler(default_table()), arrivals, 0.0);

  // After 12 grants, each lane's first vehicle is known. All behind those now make another turn.
  constexpr std::size_t granted = 12;
  std::vector<Arrival> changed = arrivals;
  std::set<int> legs_seen;
  for (std::size_t k = granted; k < zone.grants.size(); ++k) {
    const std::size_t id = zone.grants[k].first;
    if (legs_seen.insert(leg_of(id)).second) continue;
    do {
      changed[id].movement = (changed[id].movement + 1) % static_cast<int>(road.movements().size());
    } while (road.movements()[changed[id].movement].from != leg_of(id));
  }
  LaggingZone other;
  other.serve(*make_scheduler(default_table()), changed, 0.0);
  for (std::size_t k = 0; k <= granted; ++k) EXPECT_TRUE(zone.grants.at(k) == other.grants.at(k)) << k;
  EXPECT_FALSE(zone.grants == other.grants);
}

TEST(Scheduler, ServesAllSafelyWhenWokenLateOrAskedAgain) {
  const std::vector<Arrival> arrivals = standing_queues();
  for (const double lag : {0.2, 1.7}) {
    LaggingZone zone;
    const auto scheduler = make_scheduler(default_table());
    zone.serve(*scheduler, arrivals, lag);
    zone.serve(*scheduler, arrivals, lag);
    EXPECT_EQ(zone.grants.size(), 2 * arrivals.size());
    std::ranges::sort(zone.grants, {}, [](const auto& grant) { return grant.second.times.front(); });
    FlowJudge judge(Scenario{});
    for (const auto& [id, track] : zone.grants) judge.add(track);
    for (const Fault& fault : judge.verdict().faults) ADD_FAILURE() << fault.message;
  }
}

TEST(Scheduler, LongQueuesDoNotShutOutAQuietLeg) {
  std::vector<Arrival> arrivals;
  for (int k = 0; k < 200; ++k) arrivals.insert(arrivals.end(), {coming(0, "S", "N"), coming(0, "N", "S")});
  arrivals.push_back(coming(120, "E", "S"));
  EXPECT_LT(on_default_cross(arrivals, 150).at(400).times.front(), 120 + 15);
}

TEST(Scheduler, PassesTheVerifierAndBeatsFirstComeFirstServedOnOtherRoads) {
  std::map<std::string, Scenario> scenarios;
  scenarios["time gap"].safety = {.vehicle_margin = 0.5, .road_margin = 0.5, .time_gap = 0.3};
  scenarios["jerk"].types.at("car").max_jerk = 3.0;
  scenarios["short legs"].intersection = {.arm_length = 15, .left_hand = true};
  scenarios["two lanes"].intersection = {.lane_width = 3.5, .lanes = 2, .kerb_radius = 6};
  scenarios["five legs"].intersection = testing::five_legs();
  Scenario& mixed = scenarios["buses"] = {.intersection = {.kerb_radius = 8}};
  mixed.types["bus"] = testing::long_bus;
  mixed.demand.mix["bus"] = 0.15;
  for (const auto& [name, scenario] : scenarios) {
    SCOPED_TRACE(name);
    constexpr double duration = 50;
    const std::vector<Arrival> arrivals = arrivals_at(scenario, 20000, duration);
    const OffsetTable table(scenario, testing::classes_of(arrivals));
    EXPECT_GT(count_out_by(judged(scenario, arrivals, duration, *make_scheduler(table)), duration),
              count_out_by(first_come_first_served(scenario, arrivals, duration), duration));
  }
}

TEST(EarliestStarts, AgreeWithTheReservationTable) {
  const OffsetTable& table = default_table();
  std::vector<int> routes(table.routes().size());
  std::iota(routes.begin(), routes.end(), 0);
  Random random(5);
  for (int trial = 0; trial < 40; ++trial) {
    const int wanted = routes[random.index(routes.size())];
    const TabledRoute& ours = table.routes()[wanted];
    EarliestStarts starts(table, routes, {});
    lanes::ReservationTable reference({}, lanes::Policy::conflict_point);
    for (int k = 0; k < 8; ++k) {
      const int route = routes[random.index(routes.size())];
      const TabledRoute& other = table.routes()[route];
      if (other.entry_gate == ours.entry_gate || other.exit_gate == ours.exit_gate) continue;
      const Slot slot{route, static_cast<int>(random.index(other.route.runs.size())),
                      static_cast<float>(random.uniform(-3, 3))};
      starts.book(slot, routes);
      reference.add({&other.route, other.run_at(slot.run).times, slot.start});
    }
    double least = lanes::never;
    for (int run = 0; run < std::ssize(ours.route.runs); ++run) {
      const double start = earliest_free(reference.blocked_starts({&ours.route, ours.run_at(run).times}), 0.0);
      least = std::min(least, start + table.time_lost()[ours.first + run]);
    }
    EXPECT_NEAR(starts.lateness(wanted), least, 1e-3);
  }
}

}  // namespace
}  // namespace lanefree::scheduled
