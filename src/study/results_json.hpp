#pragma once

#include <string>
#include <string_view>

#include "study/manifest.hpp"

// The text of results.json; docs/results.md has the format. Identical runs give identical bytes.
namespace lanefree {

std::string study_json(std::string_view kind, const Scenario& scenario, const StudyOptions& options,
                       const StudyResult& result);

std::string sweep_json(const Manifest& manifest, const SweepResult& result);

}  // namespace lanefree
