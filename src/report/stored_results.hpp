#pragma once

#include <filesystem>
#include <string>

#include "report/page.hpp"

namespace lanefree::report {

/// The folder's results.json, and for a flow the "timing" of its timing.json if it has one.
/// Throws InputError unless every field that the page reads has the right type.
Json load_results(const std::filesystem::path& folder);

/// A file that results.json names. Throws InputError if it is missing or lies outside the folder, links followed.
std::filesystem::path named_file(const std::filesystem::path& folder, const std::string& name);

/// Whether people crossed under any of a flow's controls. Earlier releases stored their number, and ran without them.
bool had_pedestrians(const Json& controls);

}  // namespace lanefree::report
