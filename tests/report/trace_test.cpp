#include <gmock/gmock.h>

#include <pugixml.hpp>

#include "base/files.hpp"
#include "io/csv.hpp"
#include "io/trace_files.hpp"
#include "model/plan_trace.hpp"
#include "report/packed_trace.hpp"
#include "report/samples.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

using ::testing::HasSubstr;

TEST(PlanTrace, FollowsAStraightDashToItsEnd) {
  const Trace trace = trace_of(dash_scenario(), dash_plan(), 0.3);
  ASSERT_EQ(trace.vehicles.at(0).samples.size(), 8U);
  EXPECT_DOUBLE_EQ(trace.step, 2.0 / 7);
  for (int k = 0; k < 8; ++k) {
    const double time = k * trace.step;
    EXPECT_NEAR(trace.vehicles[0].samples[k].pose.y, -20 + 10 * time + 1.5 * time * time, 1e-9);
    EXPECT_NEAR(trace.vehicles[0].samples[k].speed, 10 + 3 * time, 1e-9);
  }
}

TEST(PlanTrace, GivesEachSampleTheControlThatFollowsIt) {
  const Trace trace = trace_of(dash_scenario(), {2.0, {{"A", {0.0, 1.0, 2.0}, {{3.0, 0.0}, {-1.0, 0.0}}}}}, 0.5);
  std::vector<double> accelerations;
  for (const TraceSample& sample : trace.vehicles.at(0).samples) accelerations.push_back(sample.acceleration);
  EXPECT_THAT(accelerations, ::testing::ElementsAre(3, 3, -1, -1, -1));
}

TEST(PlanTrace, RefusesWhatItCannotSample) {
  EXPECT_THAT(input_error([] { trace_of(dash_scenario(), {2.0, {}}, 0.1); }), HasSubstr("vehicle \"A\""));
  EXPECT_THAT(input_error([] { trace_of(dash_scenario(), dash_plan(), 0.0); }), HasSubstr("cannot be sampled"));
}

TEST(TraceFiles, ReadsBackWhatItStored) {
  const ScratchFolder folder;
  Trace trace = short_trace();
  trace.vehicles[0].samples[0].pose.x = 2.34567;
  save_trace(trace, folder / "trace.json");
  const Trace loaded = load_trace(folder / "trace.json");
  EXPECT_EQ(loaded.step, 0.5);
  EXPECT_EQ(loaded.vehicles.at(0).first_step, 1);
  const TraceSample& sample = loaded.vehicles[0].samples.at(0);
  EXPECT_EQ(sample.pose, (Pose{2.346, -10, 1.5708}));
  EXPECT_EQ(std::tuple(sample.speed, sample.acceleration, sample.steering), std::tuple(10.0, -1.5, 0.02));
  EXPECT_EQ(loaded.signal_heads.at(0).stop_line, trace.signal_heads[0].stop_line);
  EXPECT_EQ(loaded.signal_heads[0].changes.at(1).light, Light::yellow);
}

TEST(TraceFiles, NamesTheDamage) {
  const ScratchFolder folder;
  const auto refusal_with = [&](const std::string& good, const std::string& bad) {
    save_trace(short_trace(), folder / "trace.json");
    std::string text = read_file(folder / "trace.json");
    write_file(folder / "trace.json", text.replace(text.find(good), good.size(), bad));
    return input_error([&] { load_trace(folder / "trace.json"); });
  };
  EXPECT_THAT(refusal_with("{", ""), HasSubstr("trace.json: not a usable trace: parse error"));
  EXPECT_THAT(refusal_with("\"format_version\":1", "\"format_version\":2"), HasSubstr("format_version 1 only"));
  EXPECT_THAT(refusal_with("\"step\":0.5", "\"step\":0"), HasSubstr("\"step\" must be a number from"));
  EXPECT_THAT(refusal_with("[-10.0,", "["), HasSubstr("has 1 values of \"y\" and 2 of \"x\""));
  EXPECT_THAT(refusal_with("-10.0", "1e300"), HasSubstr("\"y\" must be a number from"));
  EXPECT_THAT(refusal_with("yellow", "blue"), HasSubstr("red, yellow or green"));
}

TEST(Csv, DefusesFormulasAndLeavesNumbers) {
  EXPECT_EQ(csv_row({"-1.5", "-2e-3", "", "plain"}), "-1.5,-2e-3,,plain\n");
  EXPECT_EQ(csv_row({"=1+1", "+1", "-1+1", "@A1", " =A1", "-inf"}), "'=1+1,'+1,'-1+1,'@A1,' =A1,'-inf\n");
  EXPECT_EQ(csv_row({"a,b", "a;=b", "say \"x\"", "\t=A1"}), "\"a,b\",\"a;=b\",\"say \"\"x\"\"\",\"'\t=A1\"\n");
}

TEST(TraceExports, WritesOneCsvRowForEachSample) {
  const ScratchFolder folder;
  export_trace_csv(short_trace("=A,1"), folder / "trace.csv");
  EXPECT_EQ(read_file(folder / "trace.csv"),
            "time,id,type,x,y,heading,speed,acceleration,steering\n"
            "0.5000,\"'=A,1\",car,2.5000,-10.0000,1.57080,10.0000,-1.5000,0.02000\n"
            "1.0000,\"'=A,1\",car,2.5000,-5.0000,1.57080,9.2500,0.0000,0.00000\n");
}

pugi::xml_document exported_fcd(const Trace& trace) {
  const ScratchFolder folder;
  export_trace_fcd(trace, folder / "trace.xml");
  pugi::xml_document document;
  EXPECT_TRUE(document.load_file((folder / "trace.xml").c_str()));
  return document;
}

TEST(TraceExports, PlacesTheFrontBumperAndTurnsClockwiseFromNorth) {
  struct Expected {
    double heading, angle, x, y;
  };
  for (const Expected expected : {Expected{north, 0, 2.5, -8},
                                  {0, 90, 4.5, -10},
                                  {-north, 180, 2.5, -12},
                                  {6 * north, 270, 0.5, -10},
                                  {north + 1e-6, 0, 2.5, -8}}) {
    Trace trace = short_trace();
    trace.vehicles[0].samples[0].pose.heading = expected.heading;
    const pugi::xml_document document = exported_fcd(trace);
    const pugi::xml_node vehicle = document.select_node("/fcd-export/timestep[@time=0.5]/vehicle").node();
    EXPECT_EQ(vehicle.attribute("angle").as_double(-1), expected.angle);
    EXPECT_EQ(vehicle.attribute("x").as_double(), expected.x);
    EXPECT_EQ(vehicle.attribute("y").as_double(), expected.y);
  }
}

TEST(TraceExports, HasWhatSumosSchemaRequiresAndKeepsNamesAsText) {
  const pugi::xml_document document = exported_fcd(short_trace("\"/><a>&é\n\x01\uFFFF"));
  const pugi::xml_node vehicle = document.select_node("//timestep[2]/vehicle").node();
  for (const char* name : {"x", "y", "angle", "type", "speed", "slope"}) EXPECT_TRUE(vehicle.attribute(name)) << name;
  EXPECT_EQ(vehicle.attribute("pos").as_double(), 5.0);
  EXPECT_STREQ(vehicle.attribute("id").value(), "\"/><a>&é\n\uFFFD\uFFFD");
}

/// The short trace with a human driver, two crossings, and someone who steps onto the second.
Trace trace_with_people() {
  Trace trace = short_trace();
  trace.vehicles[0].kind = RoadUserKind::human;
  trace.walk_signals = {{{{5, 6}, {5, 9}, {-5, 9}, {-5, 6}}, {{0.0, Light::red}}},
                        {{{-5, -6}, {-5, -9}, {5, -9}, {5, -6}}, {{0.0, Light::green}, {1.0, Light::yellow}}}};
  add_walk(trace, {"P", 100.5, 110.5, {-5, -7}, {5, -7}}, 100.5, 100);
  return trace;
}

TEST(TraceFiles, KeepsKindsAndWalkSignals) {
  const ScratchFolder folder;
  save_trace(trace_with_people(), folder / "trace.json");
  const Trace loaded = load_trace(folder / "trace.json");
  EXPECT_EQ(loaded.vehicles.at(0).kind, RoadUserKind::human);
  EXPECT_EQ(loaded.vehicles.at(1).kind, RoadUserKind::pedestrian);
  EXPECT_EQ(loaded.walk_signals.at(1).area, trace_with_people().walk_signals[1].area);
  EXPECT_EQ(loaded.walk_signals[1].changes.at(1).light, Light::yellow);
  std::string text = read_file(folder / "trace.json");
  write_file(folder / "trace.json", text.replace(text.find("human"), 5, "horse"));
  EXPECT_THAT(input_error([&] { load_trace(folder / "trace.json"); }), HasSubstr("automated, human or pedestrian"));
}

TEST(TraceExports, GivesEachOnesKindAndWalkSignal) {
  const ScratchFolder folder;
  export_trace_csv(trace_with_people(), folder / "trace.csv");
  EXPECT_EQ(read_file(folder / "trace.csv"),
            "time,id,type,x,y,heading,speed,acceleration,steering,kind,walk_signal\n"
            "0.5000,A,car,2.5000,-10.0000,1.57080,10.0000,-1.5000,0.02000,human,\n"
            "1.0000,A,car,2.5000,-5.0000,1.57080,9.2500,0.0000,0.00000,human,\n"
            "0.5000,P,pedestrian,-5.0000,-7.0000,0.00000,1.0000,0.0000,0.00000,pedestrian,green\n"
            "1.0000,P,pedestrian,-4.5000,-7.0000,0.00000,1.0000,0.0000,0.00000,pedestrian,yellow\n");
  const pugi::xml_document document = exported_fcd(trace_with_people());
  EXPECT_EQ(document.select_nodes("//vehicle[@kind='human']").size(), 2U);
  EXPECT_TRUE(document.select_node("//timestep[2]/person[@id='P'][@walk_signal='yellow']"));
}

TEST(PackedTrace, MatchesTheFormatByHand) {
  EXPECT_EQ(report::packed({}), "");
  EXPECT_EQ(report::packed({1, 2, 3, 4, 4}), "CACB");  // second differences 1, 0, 0, 0, -1
  EXPECT_EQ(report::packed({-17}), "hB");              // folds to 33: 1 with more to come, then 1
  EXPECT_EQ(report::packed(std::vector<std::int64_t>(1000, 0)), "Anf");
}

}  // namespace
}  // namespace lanefree::testing
