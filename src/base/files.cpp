#include "base/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "lanefree/error.hpp"

namespace lanefree {
namespace {

constexpr std::size_t largest_file_mib = 256;

std::string last_error() { return std::generic_category().message(errno); }

/// Leaves errno set on failure.
bool write_and_close(int descriptor, std::string_view bytes) {
  if (descriptor < 0) return false;
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) break;
    if (written > 0) bytes.remove_prefix(written);
  }
  return ::close(descriptor) == 0 && bytes.empty();
}

}  // namespace

std::string read_file(const std::filesystem::path& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  std::array<char, 65536> block{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > largest_file_mib << 20U) {
      throw InputError(fmt::format("{}: the file is over the limit of {} MiB", path.string(), largest_file_mib));
    }
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(fmt::format("{}: cannot be read: {}", path.string(), last_error()));
  }
  return bytes;
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  const auto failure = [&](const std::string& reason) {
    return EnvironmentError(fmt::format("{}: cannot be written: {}", path.string(), reason));
  };
  std::error_code error;
  if (std::filesystem::is_other(path, error)) {  // a device or a pipe, which must not be replaced
    if (!write_and_close(::open(path.c_str(), O_WRONLY | O_CLOEXEC), bytes)) throw failure(last_error());
    return;
  }
  error.clear();
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (error) throw failure(error.message());

  static std::atomic<unsigned> drafts{0};
  const auto draft = path.parent_path() / fmt::format(".lanefree-{}-{}.part", ::getpid(), drafts++);
  if (!write_and_close(::open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), bytes) ||
      std::rename(draft.c_str(), path.c_str()) != 0) {
    const std::string reason = last_error();
    ::unlink(draft.c_str());
    throw failure(reason);
  }
}

}  // namespace lanefree
