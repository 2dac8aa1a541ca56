#pragma once

#include <filesystem>
#include <string>

namespace lanefree {

/// A flow keeps its scenario under the name that users most often give their own.
inline constexpr const char* flow_scenario_file = "scenario.toml";

/// Where a sweep's folder keeps its manifest and its finished points.
inline std::filesystem::path store_of(const std::filesystem::path& folder) { return folder / "store"; }
inline std::filesystem::path manifest_path(const std::filesystem::path& folder) {
  return store_of(folder) / "sweep.json";
}

inline bool holds_sweep(const std::filesystem::path& folder) {
  std::error_code error;
  return exists(manifest_path(folder), error);
}

/// A hidden place in a results folder where new results are put together. Until `publish`, the folder's earlier results
/// stay as they are. The caller keeps other writers out.
class Staging {
 public:
  /// Throws InputError if the folder holds results of a newer format.
  explicit Staging(std::filesystem::path folder);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  const std::filesystem::path& path() const { return stage_; }

  /// Throws now what `publish` would for a file of this name, so that no long run is wasted.
  void check_can_publish(const std::string& name) const;

  /// Moves the staged files into the folder, and removes what an earlier run published that they do not replace.
  /// Files that no run published are never removed.
  void publish();

 private:
  std::filesystem::path folder_;
  std::filesystem::path stage_;
};

/// Throws InputError if the folder holds results of a newer format, which no run may replace.
void refuse_newer_results(const std::filesystem::path& folder);

/// Completes a `publish` that was killed part-way, if there was one. Refuses newer results.
void finish_publishing(const std::filesystem::path& folder);

}  // namespace lanefree
