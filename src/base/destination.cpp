#include "base/destination.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "lanefree/error.hpp"

namespace lanefree {

Destination destination_of(const std::filesystem::path& path) {
  constexpr int most_links = 40;  // as in Linux
  std::error_code error;
  std::filesystem::path file = path;
  for (int links = 0; is_symlink(file, error); ++links) {
    if (links == most_links) throw_unwritable(path, ELOOP);
    if (equivalent(file.parent_path(), "/proc/self/fd", error)) return {file, std::stoi(file.filename()), true};
    file = file.parent_path() / read_symlink(file, error);
  }
  // Renaming over a file asks only the folder's permission.
  if (is_regular_file(file, error) && ::faccessat(AT_FDCWD, file.c_str(), W_OK, AT_EACCESS) != 0) {
    throw_unwritable(path, errno);
  }
  return {file, std::nullopt, is_other(file, error)};
}

void throw_unwritable(const std::filesystem::path& path, int error) {
  throw EnvironmentError(
      fmt::format("{}: cannot be written: {}", path.string(), std::generic_category().message(error)));
}

}  // namespace lanefree
