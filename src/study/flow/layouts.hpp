#pragma once

#include <map>

#include "study/flow/control_study.hpp"

namespace lanefree::flow {

/// Studies each control on the layout that is its own: the given one, one that it chose, or another control's.
class LayoutStudies {
 public:
  /// All must outlive it.
  LayoutStudies(const Site& given, const FlowOptions& options, const ControlFactory& make_control,
                const std::filesystem::path& folder)
      : given_(given), options_(options), make_control_(make_control), folder_(folder) {}

  /// `earlier` are the results of the controls before it.
  ControlFindings study(const std::string& name, const std::vector<FlowControlResult>& earlier,
                        const StepListener& on_step);

 private:
  ControlFindings study_on(const Scenario& layout, const std::string& name, FlowControl& control,
                           const StepListener& on_step);

  const Site& given_;
  const FlowOptions& options_;
  const ControlFactory& make_control_;
  const std::filesystem::path& folder_;
  std::map<std::string, Scenario> layouts_;  ///< by the control that chose each
};

}  // namespace lanefree::flow
