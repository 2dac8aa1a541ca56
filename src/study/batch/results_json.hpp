#pragma once

#include <string>
#include <string_view>

#include "results/json.hpp"

// The text of results.json; docs/results.md has the format. Identical runs give identical bytes.
namespace lanefree {

std::string study_json(std::string_view kind, const Scenario& scenario, const StudyOptions& options,
                       const StudyResult& result);

/// What a study and a sweep both say of themselves, and of a control.
Json heading_json(std::string_view kind, std::string_view made_by, const Scenario& scenario,
                  const StudyOptions& options);
Json control_json(const ControlResult& control, double t_min_tolerance);

}  // namespace lanefree
