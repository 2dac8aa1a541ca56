#include "study/flow/study.hpp"

#include <gmock/gmock.h>

#include <map>
#include <mutex>

#include "base/files.hpp"
#include "flow/queues.hpp"
#include "io/trace_files.hpp"
#include "lanefree/io.hpp"
#include "sim/planned_control.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

using ::testing::HasSubstr;

/// Drives each vehicle straight across as it comes, whoever is in the way.
flow::FlowPlanner heedless_planner(const flow::Site& site, int intervals) {
  return [&site, intervals](const FlowRequest& request, const TrackSink& sink, const PeopleSink&) {
    for (std::size_t k = 0; k < request.arrivals.size(); ++k) {
      const Arrival& arrival = request.arrivals[k];
      const Pose gate = site.road.incoming(leg_of(site, arrival), 0, 50.0);
      std::vector<double> times(intervals + 1);
      for (int knot = 0; knot <= intervals; ++knot) times[knot] = arrival.time + 110 / 13.9 * knot / intervals;
      sink(k, {.id = arrival_id(site.road, arrival, k),
               .times = times,
               .controls = std::vector<Control>(intervals),
               .states = {{0, 0, 13.9, gate.x, gate.y, gate.heading}},
               .type = "car",
               .way = site.road.way_of(arrival.movement)});
    }
    return PlannedFlow{.latencies = {0.001F, 0.002F, 0.004F}};
  };
}

class FlowFolder : public ::testing::Test {
 protected:
  FlowResult study(const Scenario& scenario, const std::vector<std::string>& controls) {
    const flow::Site site(scenario);
    const auto make = [&](const std::string& name, const Scenario&) -> std::unique_ptr<flow::FlowControl> {
      if (name == "lane-free") return flow::planned_control(scenario, heedless_planner(site, intervals), 1000);
      if (name == "reservation") throw InputError("a bus cannot turn here");
      auto control = std::make_unique<QueueControl>(site, [&, name](const flow::Site&, const flow::Job& job) {
        const std::scoped_lock lock(seeing);
        seen[name].emplace_back(job.request.arrivals.begin(), job.request.arrivals.end());
        return own_servers(1800)(site, job);
      });
      control->collisions = name == "all-way-stop" ? 3 : 0;
      return control;
    };
    const FlowOptions options{controls, 100, 20, 2, false};
    return run_flow_study(site, options, make, folder.path());
  }

  static Scenario steady_stream() {
    Scenario scenario = through_scenario({720, 0, 0, 0});
    scenario.demand.random_arrivals = false;
    return scenario;
  }

  ScratchFolder folder;
  int intervals = 1;
  std::mutex seeing;
  std::map<std::string, std::vector<std::vector<Arrival>>> seen;
};

TEST_F(FlowFolder, KeepsAPlanThatVerifiesAndAMinuteOfIt) {
  const FlowControlResult result = study(steady_stream(), {"lane-free"}).controls.at(0);
  EXPECT_NEAR(result.overall.value().mean_delay.value(), 0.0, 1e-6);
  EXPECT_NEAR(result.timings.at(0).median_latency, 0.002, 1e-6);
  EXPECT_NEAR(result.timings.at(0).worst_latency, 0.004, 1e-6);
  const Plan plan = load_plan(folder / result.plan_file);
  EXPECT_EQ(plan.vehicles.size(), 32U);  // in 160 s
  EXPECT_TRUE(verify(load_scenario(folder / "scenario.toml"), plan).ok);

  const Trace trace = load_trace(folder / result.trace_file);
  EXPECT_EQ(trace.crossing_time, 60);
  for (const TraceVehicle& vehicle : trace.vehicles) {
    const double entry = std::ranges::find(plan.vehicles, vehicle.id, &Track::id)->times.front();
    EXPECT_NEAR(vehicle.samples.at(0).pose.y, -55 + 13.9 * (20 + vehicle.first_step * trace.step - entry), 0.002);
  }
  EXPECT_NEAR(static_cast<double>(trace.vehicles.size()), 68.0 / 5, 1.0);
  EXPECT_THAT(read_file(folder / "results.json"), ::testing::Not(HasSubstr("latency")));
  EXPECT_THAT(read_file(folder / "movements.csv"), HasSubstr("\nlane-free,NBT,S,N,720.0,720.0,,,"));
}

TEST_F(FlowFolder, KeepsItsFiguresWhenThePlanIsTooLargeToStore) {
  intervals = 170'000;  // of 4 values each, for 32 vehicles
  const FlowResult result = study(steady_stream(), {"lane-free"});
  EXPECT_EQ(result.controls.at(0).overall.value().served, 720);
  EXPECT_THAT(result.notes.at(0), HasSubstr("lane-free: no plan is stored, as the plan is over the limit of"));
  EXPECT_EQ(result.controls.at(0).plan_file, "");
  EXPECT_FALSE(exists(folder / "plans"));
}

TEST_F(FlowFolder, StoresNoPlanOfNoVehicles) {
  EXPECT_EQ(study(through_scenario({0.001, 0, 0, 0}), {"lane-free"}).controls.at(0).plan_file, "");
  EXPECT_FALSE(exists(folder / "plans"));
}

TEST_F(FlowFolder, StoresNoPlanWhenThoseWhoArriveNeverEnter) {
  const Scenario scenario;
  const std::vector<Arrival> arrivals(1);
  const auto admits_none = [](const FlowRequest&, const TrackSink&, const PeopleSink&) { return PlannedFlow(); };
  const flow::Job job{.request = {arrivals, 10.0}, .plan = folder / "plan.json"};
  const flow::Outcome outcome = flow::planned_control(scenario, admits_none, 1000)->run({job}).at(0);
  EXPECT_EQ(outcome.rejection, "");
  EXPECT_FALSE(outcome.wrote_plan);
  EXPECT_FALSE(exists(job.plan));
}

TEST_F(FlowFolder, RefusesToReplaceAUsersScenarioBeforeAnyRun) {
  write_file(folder / "scenario.toml", "# mine");
  EXPECT_THROW(study(Scenario(), {"webster"}), EnvironmentError);
  EXPECT_TRUE(seen.empty());
}

TEST_F(FlowFolder, CountsNoRunThatTheVerifierRejects) {
  study(steady_stream(), {"lane-free"});
  const std::string earlier = read_file(folder / "results.json");
  const Scenario crossing = through_scenario({900, 900, 900, 900});
  EXPECT_FALSE(study(crossing, {"lane-free"}).ok);
  EXPECT_EQ(read_file(folder / "results.json"), earlier);

  const FlowResult result = study(crossing, {"lane-free", "webster"});
  EXPECT_FALSE(result.controls.at(0).overall);
  EXPECT_THAT(result.notes.at(0), HasSubstr("lane-free: 2 of 2 runs failed verification"));
  EXPECT_FALSE(exists(folder / "plans/lane-free.json"));
}

TEST_F(FlowFolder, GivesEveryControlTheSameArrivalsAndEachReplicationItsOwn) {
  study(Scenario(), {"webster", "max-pressure"});
  EXPECT_EQ(seen["webster"], seen["max-pressure"]);
  EXPECT_NE(seen["webster"].at(0), seen["webster"].at(1));
}

TEST(FlowRunner, TellsAControlTheVolumesOfEachRunsOwnDemand) {
  const Scenario scenario = through_scenario({600, 0, 200, 0});
  const flow::Site site(scenario);
  std::vector<double> northbound;
  QueueControl control(site, [&](const flow::Site&, const flow::Job& job) {
    northbound.push_back(job.volumes.at(site.road.find_movement({"S", "N"}).value()));
    return own_servers(1800)(site, job);
  });
  const FlowOptions options;
  flow::Runner(site, control, options).run({{.window = {0, 10}}, {flow::RunSpec::Arrivals::rush, 1.5, 0, {0, 10}}});
  EXPECT_THAT(northbound, ::testing::ElementsAre(600, 900));
}

TEST_F(FlowFolder, NotesEachControlsCollisionsOnce) {
  EXPECT_THAT(study(Scenario(), {"webster", "all-way-stop"}).notes,
              ::testing::ElementsAre(HasSubstr("all-way-stop: SUMO saw 6 collisions over 2 runs")));
}

TEST_F(FlowFolder, GoesOnWithoutAControlThatRefusesTheScenario) {
  EXPECT_THAT(study(Scenario(), {"reservation", "webster"}).notes.at(0),
              HasSubstr("reservation: left out, as it cannot run this scenario: a bus"));
  EXPECT_EQ(input_error([&] { study(Scenario(), {"reservation"}); }), "a bus cannot turn here");
}

TEST_F(FlowFolder, NamesBadInput) {
  const auto refusal = [&](const Scenario& scenario, const FlowOptions& options) {
    return input_error([&] { run_flow(scenario, options, folder.path()); });
  };
  EXPECT_THAT(refusal({}, {.controls = {"webstar"}}), HasSubstr("did you mean webster"));
  EXPECT_THAT(refusal({}, {.duration = std::nan("")}), HasSubstr("duration is nan"));
  EXPECT_THAT(refusal({}, {.threads = -1}), HasSubstr("threads is -1"));
  EXPECT_THAT(refusal({}, {.replications = 0}), HasSubstr("replications is 0, and must be from 1"));
  EXPECT_THAT(refusal(through_scenario({0, 0, 0, 0}), {}), HasSubstr("every volume is 0"));
}

}  // namespace
}  // namespace lanefree::testing
