#include <fmt/core.h>

#include "base/stop_scope.hpp"
#include "counts/sheets.hpp"

namespace lanefree::testing {
namespace {

/// A tee. From "far" a quick bypass reaches "beyond", and a slow one reaches "side".
ImportedCounts counts_of_routes(const std::string& elements) {
  static const Intersection junction = junction_of({{"E", 0}, {"W", 180}, {"S", -90}});
  static const import::EdgeGraph graph{.edges = {{"far", {1, {"w_in", "quick", "slow"}}},
                                                 {"w_in", {5, {"e_out", "s_out", "w_out"}}},
                                                 {"s_in", {5, {"e_out", "w_out"}}},
                                                 {"e_out", {5, {"beyond"}}},
                                                 {"s_out", {5, {"side"}}},
                                                 {"w_out", {5, {}}},
                                                 {"quick", {9, {"beyond"}}},
                                                 {"slow", {11, {"side"}}},
                                                 {"beyond", {1, {}}},
                                                 {"side", {1, {}}}},
                                       .incoming = {{"w_in", "W"}, {"s_in", "S"}},
                                       .outgoing = {{"e_out", "E"}, {"s_out", "S"}, {"w_out", "W"}}};
  const bool whole = !elements.starts_with('<');
  return import::parse_counts(whole ? elements : "<routes>" + elements + "</routes>",
                              {.file = "f", .intersection = &junction, .graph = &graph});
}

TEST(CountRoutes, TripsTakeTheQuickestWay) {
  const ImportedCounts counts = counts_of_routes(R"(<vType id="bike" vClass="bicycle"/>
    <trip id="a" depart="57600.2" from="far" to="side"/> <trip id="b" depart="57700" from="far" to="beyond"/>
    <trip id="c" depart="16:20:00" from="far" to="beyond" via="w_in"/> <trip id="d" depart="59000" from="far" to="w_in"/>
    <trip id="e" depart="59000" from="far" to="side" type="bike"/> <trip id="f" depart="59000" from="side" to="far"/>
    <trip id="g" depart="59000" fromTaz="1" toTaz="2"/> <trip id="h" depart="60000" from="w_in" to="w_out"/>
    <vehicle id="i" depart="61198"><route edges="s_in w_out"/></vehicle>)");
  EXPECT_EQ(volumes_of(counts), (Volumes{{"EBR", 1}, {"EBT", 1}, {"NBL", 1}}));
  EXPECT_THAT(lines(counts.notes), HasSubstr("16:00 to 17:00"));
  for (const char* said : {"no way for 1 of them, as along \"side far\"", "no first and last edge", "U-turns"}) {
    EXPECT_THAT(lines(counts.warnings), HasSubstr(said));
  }
}

TEST(CountRoutes, ARouteThatComesRoundAgainCountsEachTime) {
  EXPECT_EQ(volumes_of(counts_of_routes(R"(<flow id="f" end="3600" number="10">
    <route edges="w_in e_out s_in w_out w_in e_out"/></flow>)")),
            (Volumes{{"EBT", 20}, {"NBL", 10}}));
}

TEST(CountRoutes, ReadingStopsWhenAsked) {
  const std::atomic<bool> stop{true};
  const StopScope scope(&stop);
  EXPECT_THROW(counts_of_routes(R"(<flow id="f" from="s_in" to="beyond" number="9"/>)"), Interrupted);
  EXPECT_THROW(counts_of("NBL,NBT\n1,2"), Interrupted);
}

TEST(CountRoutes, EveryFormOfFlowGivesItsRate) {
  for (const char* rate :
       {R"(end="3600" vehsPerHour="360")", R"(begin="100" end="1100" period="10")", R"x(period="exp(0.1)")x",
        R"(end="100000" probability="0.1")", R"(begin="7" end="7207" number="720")", R"(number="50" period="10")",
        R"(number="8640")", R"(end="1e9" perHour="360")"}) {
    const ImportedCounts counts = counts_of_routes(fmt::format(R"(<flow id="f" from="s_in" to="beyond" {}/>)", rate));
    EXPECT_EQ(volumes_of(counts), (Volumes{{"NBR", 360}})) << rate;
    EXPECT_EQ(counts.demand.peak_hour_factor, 1) << rate;
  }
}

TEST(CountRoutes, ThePeakOfFlowsOverDistributions) {
  const ImportedCounts counts = counts_of_routes(R"(<route id="left" edges="s_in w_out"/>
    <routeDistribution id="both"><route refId="left" probability="3"/><route edges="s_in e_out" probability="1"/></routeDistribution>
    <interval begin="0" end="10800"><flow id="a" route="both" vehsPerHour="400"/></interval>
    <flow id="b" route="left" begin="4500" end="5400" number="100"/>)");
  EXPECT_EQ(ways_of(counts), (Volumes{{"S-W", 400}, {"S-E", 100}}));
  EXPECT_EQ(counts.demand.peak_hour_factor, 0.625);
}

TEST(CountRoutes, TurnCountsAndGmnsLinksGoByTheirEdges) {
  const Volumes expected{{"S-E", 30}};
  EXPECT_EQ(ways_of(counts_of_routes(
                R"(<interval begin="0" end="3600"><edgeRelation from="s_in" to="e_out" count="30"/></interval>)")),
            expected);
  EXPECT_EQ(ways_of(counts_of_routes("node_id,ib_link_id,ob_link_id,type,volume\n1,s_in,e_out,right,30")), expected);
}

TEST(CountRoutes, BadFilesAreRefusedWithTheCause) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"<trip", "not valid XML at line 1"},
           {"<edge/>", "has no SUMO trips"},
           {R"(<vehicle id="v" depart="0" route="r"/>)", R"(<vehicle> "v": its route "r" is not in this file)"},
           {R"(<trip id="t" depart="1,5" from="far" to="side"/>)", R"(depart="1,5" must be a number)"},
           {R"(<trip id="t" depart="0" from="far" to="side"/>)", "within a minute"},
           {R"(<flow id="f" from="x" to="y" number="5"/>)", "none of its 5 vehicles crosses the junction"},
           {R"(<flow id="f" from="far" to="side" period="0"/>)", "period must be above 0"},
       }) {
    const std::string& elements = text;
    EXPECT_THAT(input_error([&] { counts_of_routes(elements); }), HasSubstr(cause));
  }
  EXPECT_THAT(refusal(R"(<routes><flow from="a" to="b" number="5"/></routes>)"), HasSubstr("need the network"));
}

}  // namespace
}  // namespace lanefree::testing
