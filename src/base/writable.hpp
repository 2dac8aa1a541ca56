#pragma once

#include <filesystem>

// Checks to make before long work. They leave nothing behind. They throw InputError for a path of the wrong kind, and
// EnvironmentError where the system refuses.
namespace lanefree {

/// Throws unless files can be made in the folder, which need not exist yet.
void check_folder_writable(const std::filesystem::path& folder);

/// Throws unless write_file could write there.
void check_file_writable(const std::filesystem::path& path);

}  // namespace lanefree
