#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/sweep.hpp"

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
};

std::string manifest_text(const Manifest& manifest);

/// None if the text is damaged. Throws InputError if it is whole and this release cannot use it.
std::optional<Manifest> parse_manifest(const std::string& text, const std::string& source);

/// Where a sweep's folder keeps its manifest and its finished points.
inline std::filesystem::path store_of(const std::filesystem::path& folder) { return folder / "store"; }

bool holds_sweep(const std::filesystem::path& folder);

/// Throws InputError.
Manifest load_manifest(const std::filesystem::path& folder);

/// Whether the folder's manifest is this one, to the byte. Throws InputError if it has a newer format.
bool holds_manifest(const std::filesystem::path& folder, const Manifest& manifest);

void save_manifest(const Manifest& manifest, const std::filesystem::path& folder);

}  // namespace lanefree
