#include "base/writable.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "base/destination.hpp"
#include "lanefree/error.hpp"

namespace lanefree {
namespace {

/// Makes and removes a file in the nearest folder that exists: permission bits alone do not tell.
void probe_folder(std::filesystem::path folder, const std::filesystem::path& target) {
  std::error_code error;
  while (folder.has_relative_path() && !exists(folder, error)) folder = folder.parent_path();
  std::string probe = folder / ".lanefree-XXXXXX";
  const int descriptor = ::mkstemp(probe.data());
  if (descriptor < 0) throw_unwritable(target, errno);
  ::close(descriptor);
  ::unlink(probe.c_str());
}

}  // namespace

void check_folder_writable(const std::filesystem::path& folder) {
  std::error_code error;
  if (exists(folder, error) && !is_directory(folder, error)) {
    throw InputError(fmt::format("{}: this is a file, and the output needs a folder", folder.string()));
  }
  probe_folder(folder, folder);
}

void check_file_writable(const std::filesystem::path& path) {
  std::error_code error;
  if (is_directory(path, error) || !path.has_filename()) {
    throw InputError(fmt::format("{}: this is a folder, and the output needs a file's name", path.string()));
  }
  const Destination destination = destination_of(path);
  if (!destination.is_stream) probe_folder(destination.file.parent_path(), path);
}

}  // namespace lanefree
