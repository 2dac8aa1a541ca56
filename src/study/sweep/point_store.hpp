#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/flow.hpp"
#include "study/batch/search.hpp"

namespace lanefree {

/// One point of a sweep as it came out by itself, before any plan is shared.
struct StoredPoint {
  Scenario scenario;
  std::vector<int> batch_sizes;
  std::vector<Curve> curves;
  std::optional<std::string> error;
  bool retry = false;  ///< the error was the machine's

  // In a sweep of flows, in place of the curves.
  std::vector<FlowControlResult> flows;
  std::vector<std::string> notes;
  std::map<std::string, std::string> files;  ///< bytes by name, until they are stored
};

/// Stores a point in a folder of its own. It counts as stored only once its last file is there.
void save_point(StoredPoint point, const std::filesystem::path& folder);

/// None unless the point is whole, to the byte. Plans and traces stay on disk, named in the figures.
/// Throws InputError for a whole point that has a newer format, or is no result of a search under `controls`.
std::optional<StoredPoint> load_point(const std::filesystem::path& folder, const std::vector<std::string>& controls);

/// All of a point's files as one text, for another folder or machine. Empty unless the point is whole.
std::string pack_point(const std::filesystem::path& folder);

/// Stores a packed point. Text that is empty or damaged stores nothing.
void unpack_point(const std::string& packed, const std::filesystem::path& folder);

/// The batch size whose trace or plan a sweep keeps for a control. A plan is that of the control's own capacity. A
/// trace is that of lane-free capacity if there is one, so that the replay can set the two side by side. 0 for none.
int shown_size(const std::vector<Curve>& curves, const Curve& curve);

}  // namespace lanefree
