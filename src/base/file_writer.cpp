#include "base/file_writer.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <utility>

#include "base/destination.hpp"

namespace lanefree {

FileWriter::FileWriter(std::filesystem::path path) : path_(std::move(path)) {
  const Destination destination = destination_of(path_);
  file_ = destination.file;
  if (destination.descriptor) {
    descriptor_ = ::fcntl(*destination.descriptor, F_DUPFD_CLOEXEC, 0);
  } else if (destination.is_stream) {
    descriptor_ = ::open(file_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    open_draft();
  }
  if (descriptor_ < 0) throw_unwritable(path_, errno);
}

FileWriter::~FileWriter() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void FileWriter::open_draft() {
  std::error_code error;
  if (file_.has_parent_path()) create_directories(file_.parent_path(), error);
  if (error) throw_unwritable(path_, error.value());
  static std::atomic<unsigned> drafts{0};
  do {  // processes on two machines may share a folder and an id
    draft_ = file_.parent_path() / fmt::format(".lanefree-{}-{}.part", ::getpid(), drafts++);
    descriptor_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (descriptor_ < 0 && errno == EEXIST);
  struct stat earlier {};
  if (descriptor_ >= 0 && ::stat(file_.c_str(), &earlier) == 0) ::fchmod(descriptor_, earlier.st_mode & ACCESSPERMS);
}

void FileWriter::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) throw_unwritable(path_, errno);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void FileWriter::finish() {
  // The bytes must reach the disk before the name does. EINVAL is from a file system that cannot sync.
  if (!draft_.empty() && ::fsync(descriptor_) != 0 && errno != EINVAL) throw_unwritable(path_, errno);
  if (::close(std::exchange(descriptor_, -1)) != 0) throw_unwritable(path_, errno);
  if (!draft_.empty() && std::rename(draft_.c_str(), file_.c_str()) != 0) throw_unwritable(path_, errno);
  draft_.clear();
}

}  // namespace lanefree
