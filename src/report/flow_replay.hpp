#pragma once

#include <cstddef>
#include <filesystem>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"
#include "lanefree/verify.hpp"
#include "report/page.hpp"

// Replays of a minute of a flow. Their scenes are as in replay.hpp, and are marked "flow".
namespace lanefree::report {

/// Scene 0 is the given demand, and scene 1 each control just above its capacity. Traces are taken until `budget` bytes
/// are spent, and "left_out" names the scenes that lack some.
Json stored_flow_replay(const std::filesystem::path& folder, const Json& results, std::size_t budget);

/// The minute of a well-formed plan around its first fault, or else in its middle. The scene's "start" says when.
Json flow_plan_replay(const Scenario& scenario, const Plan& plan, const Verdict& verdict);

}  // namespace lanefree::report
