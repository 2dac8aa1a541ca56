#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace lanefree {

inline constexpr std::size_t largest_file_mib = 256;

/// A file's bytes. Throws InputError if it cannot be read or is too large.
std::string read_file(const std::filesystem::path& path);

/// Replaces the file in one step, making its folder if need be: a reader sees the old bytes or the new, never a part.
/// Throws EnvironmentError.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace lanefree
