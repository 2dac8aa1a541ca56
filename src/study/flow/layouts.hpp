#pragma once

#include <optional>

#include "study/flow/control_study.hpp"

namespace lanefree::flow {

/// Studies each control on the layout that is its own: the given one, one that it chose, or another control's. Threads
/// may share it.
class LayoutStudies {
 public:
  /// All must outlive it.
  LayoutStudies(const Site& given, const FlowOptions& options, const ControlFactory& make_control)
      : given_(given), options_(options), make_control_(make_control) {}

  /// Of a control that is no variant.
  ControlFindings study(const std::string& name, const std::filesystem::path& folder,
                        const StepListener& on_step) const;

  /// The given scenario on the layout that `chooser` has left in `folder`; none unless that adds gates.
  std::optional<Scenario> restriped_by(const FlowControlResult& chooser, const std::filesystem::path& folder) const;

  /// Runs the control `original` on that layout, under the variant's name.
  ControlFindings study_variant(const std::string& name, const std::string& original, const Scenario& layout,
                                const std::filesystem::path& folder, const StepListener& on_step) const;

 private:
  ControlFindings study_on(const Scenario& layout, const std::string& name, FlowControl& control,
                           const std::filesystem::path& folder, const StepListener& on_step) const;

  const Site& given_;
  const FlowOptions& options_;
  const ControlFactory& make_control_;
};

/// For a variant with no layout of its own: the same figures under its name. The files and timings stay the original's
/// alone.
FlowControlResult repeated(const FlowControlResult& original, const std::string& name);

}  // namespace lanefree::flow
