#pragma once

#include <filesystem>
#include <optional>

namespace lanefree {

/// Where the bytes written to a path end up.
struct Destination {
  std::filesystem::path file;     ///< at the end of any symbolic links; it need not exist
  std::optional<int> descriptor;  ///< ours, for a name such as /dev/stdout
  bool is_stream = false;         ///< a descriptor, device or pipe, which is written to and never replaced
};

/// Throws EnvironmentError for a loop of links, or for a file that is there and write-protected.
Destination destination_of(const std::filesystem::path& path);

/// Throws the EnvironmentError that says so. `error` is an errno value.
[[noreturn]] void throw_unwritable(const std::filesystem::path& path, int error);

}  // namespace lanefree
