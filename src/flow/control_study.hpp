#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "flow/control.hpp"
#include "flow/junction.hpp"
#include "study/progress.hpp"

namespace lanefree::flow {

struct ControlFindings {
  FlowControlResult result;
  std::vector<std::string> notes;
};

/// All of one control's runs, and what they come to. Its plan and traces are written in `folder`.
ControlFindings study_control(const std::string& name, FlowControl& control, const Junction& junction,
                              const FlowOptions& options, const std::filesystem::path& folder,
                              const StepListener& on_step);

}  // namespace lanefree::flow
