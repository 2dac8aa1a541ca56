#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "results/progress.hpp"
#include "sim/flow_control.hpp"
#include "study/flow/site.hpp"

namespace lanefree::flow {

struct ControlFindings {
  FlowControlResult result;
  std::vector<std::string> notes;
};

inline std::string plan_file_of(const std::string& control) { return "plans/" + control + ".json"; }

/// All of one control's runs, and what they come to. Its plan and traces are written in `folder`.
ControlFindings study_control(const std::string& name, FlowControl& control, const Site& site,
                              const FlowOptions& options, const std::filesystem::path& folder,
                              const StepListener& on_step);

}  // namespace lanefree::flow
