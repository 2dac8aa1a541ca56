#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "study/flow/control_study.hpp"

namespace lanefree::flow {

/// The controls that a study has finished, hidden in its results folder until it publishes, so that the same study can
/// go on after an interruption. Each has a folder of its files, and a record that is written last. The caller keeps
/// other runs out. Threads may share it, each with controls of its own.
class KeptControls {
 public:
  /// The options are resolved. Which other controls they name, and their threads, change no figure and do not count.
  KeptControls(const std::filesystem::path& folder, const Scenario& scenario, const FlowOptions& options);
  KeptControls(const KeptControls&) = delete;
  KeptControls& operator=(const KeptControls&) = delete;

  /// Removes the files of controls that did not finish.
  ~KeptControls();

  /// None unless it is whole, and from the same scenario, options, version and SUMO release. Throws InputError if it is
  /// in a newer format.
  std::optional<ControlFindings> find(const std::string& control) const;

  /// An empty folder for the control to write in.
  std::filesystem::path begin(const std::string& control) const;

  /// With every file in the control's folder.
  void keep(const ControlFindings& findings) const;

  void copy_files(const std::string& control, const std::filesystem::path& destination) const;

  /// Removes them all, once nothing is left to resume.
  void discard() const;

 private:
  std::filesystem::path record_of(const std::string& control) const { return store_ / (control + ".json"); }

  std::filesystem::path store_;
  std::string study_;  ///< a digest of all that the figures depend on
};

}  // namespace lanefree::flow
