#include "lanefree/controller.hpp"

#include <gmock/gmock.h>

#include <future>
#include <set>

#include "control/registry.hpp"
#include "lanefree/flow.hpp"
#include "lanefree/io.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::user_tests {
namespace {

using ::testing::HasSubstr;
using Grant = std::function<bool(const EntryRequest&, const Observation&)>;
using Drive = std::function<Control(const RoadUser&)>;

bool when_clear(const EntryRequest& request, const Observation& /*observation*/) { return request.conflicts.empty(); }

struct Granting : EntryController {
  explicit Granting(Grant rule) : decide(std::move(rule)) {}
  bool grant(const EntryRequest& request, const Observation& seen) override { return decide(request, seen); }
  Grant decide;
};

/// Lets one in at a time.
struct Driving : MotionController {
  explicit Driving(Drive rule) : drive(std::move(rule)) {}
  bool grant(const EntryRequest& /*request*/, const Observation& seen) override { return seen.inside.empty(); }
  std::vector<Control> command(const Observation& seen) override { return {drive(seen.inside.at(0))}; }
  Drive drive;
};

template <class Level, class Rule>
UserControl control_of(const std::string& name, Rule rule, double time_limit = 60) {
  return {name, [=](const Scenario&, std::uint64_t) { return std::make_unique<Level>(rule); }, time_limit};
}

class OwnController : public ::testing::Test {
 protected:
  FlowResult study(const std::vector<UserControl>& own, double duration = 60) {
    return run_flow(scenario, {{"conflict-point"}, duration, 10, 1, false, 1, 1, 1, {}, own}, folder.path());
  }

  /// The baseline beside it must keep its figures.
  std::string failure_of(const UserControl& own, double duration = 60) {
    const FlowResult result = study({own}, duration);
    EXPECT_TRUE(result.ok && result.controls.at(0).overall);
    EXPECT_FALSE(result.controls.at(1).overall || exists(folder / "plans/own.json"));
    return result.controls.at(1).failure;
  }

  Scenario scenario;
  testing::ScratchFolder folder;
};

TEST_F(OwnController, ThatGrantsOnlyWhatIsClearIsVerifiedAndServesTheDemand) {
  scenario.demand.volume = 3000;
  const FlowResult result = study({control_of<Granting>("own", when_clear)});
  const FlowControlResult& own = result.controls.at(1);
  EXPECT_EQ(own.family + own.failure, "user");
  EXPECT_NEAR(own.overall.value_or(Service()).served, result.controls[0].overall.value_or(Service()).served, 200);
  EXPECT_TRUE(verify(scenario, load_plan(folder / own.plan_file)).ok);
}

TEST_F(OwnController, HasTheCrossingsReservedForItAtBothLevels) {
  scenario.demand.volume = 300;
  scenario.demand.pedestrians = 100;
  const auto seen_people = std::make_shared<int>();
  const auto watching = [=](const EntryRequest& request, const Observation& seen) {
    *seen_people += static_cast<int>(seen.pedestrians.size());
    return request.conflicts.empty();
  };
  const auto dawdling = [](const RoadUser& user) {
    return Control{user.state.speed > 6 && user.to_stop_line > 0 ? -3.0 : user.lane_control.acceleration,
                   user.lane_control.steering};
  };
  const FlowResult result =
      study({control_of<Granting>("entry", watching), control_of<Driving>("motion", dawdling)}, 200);
  for (const FlowControlResult& own : {result.controls.at(1), result.controls.at(2)}) {
    EXPECT_EQ(own.failure, "");
    EXPECT_GT(own.driven.value_or(Driven()).pedestrians, 10);
    EXPECT_GT(own.tally.left, 5);
  }
  EXPECT_GT(*seen_people, 0);
}

TEST_F(OwnController, SeesOnlyThoseWhoHaveComeAndWhereTheyTrulyAre) {
  scenario.demand.movements = {{{"S", "N"}, 900}};
  const auto granted_at = std::make_shared<std::map<int, double>>();
  const auto watch = [=](const EntryRequest& request, const Observation& seen) {
    EXPECT_GE(request.waited, 0);
    EXPECT_NEAR(request.leaves - seen.time, 110 / 13.9, 0.01);
    for (const RoadUser& user : seen.inside) {
      EXPECT_NEAR(user.state.y, -55 + 13.9 * (seen.time - granted_at->at(user.id)), 1e-6);
      EXPECT_NEAR(user.to_stop_line, -5 - user.state.y - 4.5 / 2, 1e-3);
    }
    return granted_at->emplace(request.id, seen.time).second;
  };
  EXPECT_EQ(study({control_of<Granting>("own", watch)}).controls.at(1).failure, "");
  EXPECT_GT(granted_at->size(), 10);
}

TEST_F(OwnController, ThatSteersAndAcceleratesIsJudgedOnWhatItDrove) {
  scenario.demand.volume = 300;
  const auto gently = [](const RoadUser& user) {
    return Control{std::min(user.lane_control.acceleration, 1.0), user.lane_control.steering};
  };
  const FlowControlResult own = study({control_of<Driving>("own", gently)}, 200).controls.at(1);
  ASSERT_EQ(own.failure, "");
  std::set<std::string> exits;
  for (const Track& track : load_plan(folder / own.plan_file).vehicles) {
    exits.insert(track.way.to);
    EXPECT_LE(std::ranges::max(track.controls, {}, &Control::acceleration).acceleration, 1.0);
  }
  EXPECT_EQ(exits.size(), 4);
}

TEST_F(OwnController, ThatIsUnsafeGetsTheVerifiersReason) {
  scenario.demand.volume = 6000;
  const auto always = [](const EntryRequest&, const Observation&) { return true; };
  EXPECT_THAT(failure_of(control_of<Granting>("own", always)), ::testing::StartsWith("it is unsafe: "));
  scenario.demand.movements = {{{"S", "N"}, 300}};
  EXPECT_THAT(failure_of(control_of<Driving>("own",
                                             [](const RoadUser&) {
                                               return Control{1.0, 0.0};
                                             })),
              ::testing::AllOf(HasSubstr("it is unsafe: "), HasSubstr("m/s")));
  EXPECT_THAT(failure_of(control_of<Driving>("own",
                                             [](const RoadUser&) {
                                               return Control{NAN, 0.0};
                                             })),
              HasSubstr("an acceleration of nan"));
}

TEST_F(OwnController, ThatThrowsIsQuoted) {
  const auto fails = [](const EntryRequest&, const Observation&) -> bool { throw std::out_of_range("no such lane"); };
  EXPECT_EQ(failure_of(control_of<Granting>("own", fails)), "it threw no such lane");
  const auto odd = [](const EntryRequest&, const Observation&) -> bool { throw 7; };
  EXPECT_THAT(failure_of(control_of<Granting>("own", odd)), HasSubstr("no std::exception"));
}

TEST_F(OwnController, ThatGrantsNothingOrNeverReturnsHasStalled) {
  const auto never = [](const EntryRequest&, const Observation&) { return false; };
  EXPECT_THAT(failure_of(control_of<Granting>("own", never), 400), HasSubstr("it granted no entry for 300 s"));

  std::promise<void> release;
  const auto hangs = [released = release.get_future().share()](const EntryRequest&, const Observation&) {
    released.wait();
    return true;
  };
  EXPECT_THAT(failure_of(control_of<Granting>("own", hangs, 0.05)), HasSubstr("over its time limit of 0.05 s"));
  release.set_value();
}

TEST_F(OwnController, NeedsAPlainNameOfItsOwn) {
  for (const char* name : {"", "../up", "webster"}) {
    EXPECT_THROW(study({control_of<Granting>(name, when_clear)}), InputError) << name;
  }
}

TEST(Registry, TakesAFamilyForThoseOfItsControlsThatApply) {
  const std::vector<std::string> signals = controls_among(flow_control_names(), {"signal"}, {});
  EXPECT_THAT(signals, ::testing::IsSupersetOf({"webster", "max-pressure-cav"}));
  EXPECT_THAT(signals, ::testing::Each(::testing::Not(::testing::AnyOf("fixed-time", "all-way-stop", "lane-free"))));
  EXPECT_THAT(controls_among(flow_control_names(), {"lane-free"}, {}), ::testing::ElementsAre("lane-free"));
}

}  // namespace
}  // namespace lanefree::user_tests
