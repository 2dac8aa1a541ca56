#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/sweep.hpp"
#include "results/staging.hpp"

namespace lanefree {

/// Which sweep a folder is for. Every shard writes the same one, and the merge needs nothing else.
struct Manifest {
  struct Entry {
    std::string fingerprint;  ///< names the point in the store
    std::string error;        ///< instead, where the point's values make no valid scenario
  };

  std::string version;
  Scenario scenario;
  StudyOptions options;
  std::vector<Axis> axes;
  std::vector<Entry> entries;  ///< by index

  /// What runs at each point, if not the batch study. `options` then has its controls, seed and threads.
  std::optional<FlowOptions> flow;
  std::string sumo_version;

  /// Those that the store holds for a point.
  std::vector<std::string> controls_at(int index) const;
};

std::string manifest_text(const Manifest& manifest);

/// None if the text is damaged. Throws InputError if it is whole and this release cannot use it.
std::optional<Manifest> parse_manifest(const std::string& text, const std::string& source);

/// Throws InputError.
Manifest load_manifest(const std::filesystem::path& folder);

/// Whether the folder's manifest is this one, to the byte. Throws InputError if it has a newer format.
bool holds_manifest(const std::filesystem::path& folder, const Manifest& manifest);

void save_manifest(const Manifest& manifest, const std::filesystem::path& folder);

}  // namespace lanefree
