#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "base/file_writer.hpp"
#include "lanefree/plan.hpp"

namespace lanefree {

/// A plan's JSON, piece by piece and in order. Throws InputError for a piece that makes it too large to read again.
class PlanPieces {
 public:
  std::string opening(const std::vector<Polygon>& kerbs);
  std::string track(const Track& track, std::span<const State> states);

  /// The crossing time comes last, since a flow's is known only then.
  std::string closing(double crossing_time, std::span<const Walk> people);

 private:
  void count_values(std::size_t more);
  std::string count_bytes(std::string text);

  std::size_t tracks_ = 0;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
  double flow_time_ = 0.0;  ///< s, the latest entry; 0 in a batch
};

/// Writes a flow's plan track by track, in constant memory. Nothing is at `path` until `finish`, and a writer that is
/// destroyed before then leaves nothing behind. Each call throws EnvironmentError if the file cannot be written, and
/// InputError if it would be too large to read again.
class PlanWriter {
 public:
  /// `kerbs` are those that the plan is made for: `kerbs(scenario)`.
  PlanWriter(std::filesystem::path path, const std::vector<Polygon>& kerbs);

  /// Of its states only the first is written, since the controls give the rest.
  void add(const Track& track);

  /// People are few, and are written last.
  void add(const Walk& walk) { people_.push_back(walk); }

  /// The plan's crossing time is the last exit.
  void finish();

 private:
  FileWriter file_;
  PlanPieces pieces_;
  std::vector<Walk> people_;
  double last_exit_ = 0.0;
};

}  // namespace lanefree
