#pragma once

#include "model/options.hpp"
#include "study/flow/runner.hpp"

namespace lanefree::flow {

inline constexpr OptionRange breakdowns_range{"breakdowns", 0, 100000};

/// At a few shares of capacity, or at the given demand if there is none. Empty unless the options ask for them and the
/// control plans.
std::vector<BreakdownResult> study_breakdowns(Runner& runner, std::optional<double> capacity_scale);

/// What a reader should know of the control's contacts and breakdowns.
std::vector<std::string> driven_notes(const FlowControlResult& result, bool under_errors);

}  // namespace lanefree::flow
