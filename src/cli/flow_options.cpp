#include "cli/flow_options.hpp"

#include "cli/values.hpp"
#include "io/scenario_text.hpp"
#include "study/flow/breakdown_study.hpp"
#include "study/flow/study.hpp"

namespace lanefree::cli {

std::vector<Option> run_length_options(FlowOptions& target) {
  return {{"--duration", "SECONDS",
           "Measured in each run at the given demand (default 900);\nthe search for capacity lengthens in "
           "proportion,\nand by itself if a capacity fails its check",
           [&target](const std::string& text) { target.duration = parse_number(text, flow::duration_range); }},
          {"--warm-up", "SECONDS", "Before measuring starts (default 120)",
           [&target](const std::string& text) { target.warm_up = parse_number(text, flow::warm_up_range); }},
          {"--replications", "N", "Seeded runs at each demand (default 4); an interval needs two",
           [&target](const std::string& text) { target.replications = parse_whole(text, flow::replications_range); }},
          {"--no-capacity", "", "Run only the given demand, with no search for capacity",
           [&target](const std::string&) { target.find_capacity = false; }},
          {"--breakdowns", "N", "At each of a few flows, make a planned vehicle brake to a stop N times",
           [&target](const std::string& text) { target.breakdowns = parse_whole(text, flow::breakdowns_range); }}};
}

Scenario load_flow_scenario(ScenarioArgument argument, bool is_realistic) {
  if (is_realistic) {
    const std::vector<std::string> preset = realistic_overrides();
    argument.overrides.insert(argument.overrides.begin(), preset.begin(), preset.end());
  }
  if (!argument.path.empty()) return argument.load();
  return parse_scenario("format_version = 1", "the default scenario", argument.overrides);
}

}  // namespace lanefree::cli
