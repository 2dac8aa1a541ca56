#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

#include "base/destination.hpp"
#include "lanefree/plan.hpp"

namespace lanefree {

/// Writes a flow's plan track by track, in constant memory. Nothing is at `path` until `finish`, and a writer that is
/// destroyed before then leaves nothing behind. Each call throws EnvironmentError if the file cannot be written.
class PlanWriter {
 public:
  /// `kerbs` are those that the plan is made for: `kerbs(scenario)`.
  PlanWriter(std::filesystem::path path, const std::vector<Polygon>& kerbs);
  PlanWriter(const PlanWriter&) = delete;
  PlanWriter& operator=(const PlanWriter&) = delete;
  ~PlanWriter();

  /// Of its states only the first is written, since the controls give the rest.
  void add(const Track& track);

  /// The plan's crossing time is the last exit.
  void finish();

 private:
  void write(const std::string& text);

  std::filesystem::path path_;
  Destination destination_;
  std::filesystem::path draft_;  ///< beside the destination; empty for a device or a pipe
  std::string opening_;          ///< until it is written
  std::FILE* file_ = nullptr;
  double last_exit_ = 0.0;
};

}  // namespace lanefree
