#pragma once

#include <filesystem>
#include <vector>

namespace lanefree {

/// Where lanefree's helper programs may be, likeliest first. The folders are relative to the program, shared library
/// or Python module that holds this code, so an installation can be moved.
std::vector<std::filesystem::path> helper_folders();

}  // namespace lanefree
