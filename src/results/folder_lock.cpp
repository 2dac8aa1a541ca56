#include "results/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <system_error>
#include <thread>

#include "base/destination.hpp"
#include "base/interrupt.hpp"
#include "base/writable.hpp"
#include "lanefree/error.hpp"

namespace lanefree {
namespace {

// Each lock is one byte of the same empty file.
constexpr int gate_byte = 0;
constexpr int use_byte = 1;
constexpr int first_piece_byte = 2;

struct flock byte_lock(int byte, short type) {
  return {.l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

bool still_names(const std::filesystem::path& path, int descriptor) {
  struct stat named {};
  struct stat held {};
  return ::stat(path.c_str(), &named) == 0 && ::fstat(descriptor, &held) == 0 && named.st_ino == held.st_ino;
}

}  // namespace

FolderLock::FolderLock(std::filesystem::path folder, Use use)
    : folder_(std::move(folder)), file_(folder_ / ".lanefree-lock") {
  check_folder_writable(folder_);
  try {
    open_at_gate();
    if (!try_lock(use_byte, use == Use::alone ? F_WRLCK : F_RDLCK)) refuse();
  } catch (...) {
    release();
    throw;
  }
}

FolderLock::~FolderLock() { release(); }

void FolderLock::open_at_gate() {
  // The last run may remove the file while we wait, and a lock on a removed file keeps nobody out.
  while (descriptor_ < 0 || !still_names(file_, descriptor_)) {
    if (descriptor_ >= 0) ::close(descriptor_);
    std::error_code error;
    made_folder_ |= create_directories(folder_, error);
    descriptor_ = ::open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) throw_unwritable(folder_, error ? error.value() : errno);
    enter_gate();
  }
}

bool FolderLock::try_lock(int byte, short type) const {
  struct flock lock = byte_lock(byte, type);
  // Some cluster file systems are mounted without locks. Going on unguarded is better than not running there.
  return ::fcntl(descriptor_, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

void FolderLock::enter_gate() const {
  while (!try_lock(gate_byte, F_WRLCK)) {
    throw_if_interrupted();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

void FolderLock::leave_gate() const { try_lock(gate_byte, F_UNLCK); }

bool FolderLock::others_present() const {
  struct flock lock = byte_lock(use_byte, F_WRLCK);
  return ::fcntl(descriptor_, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

void FolderLock::claim(int piece) const {
  if (!try_lock(first_piece_byte + piece, F_WRLCK)) refuse();
}

void FolderLock::refuse() const {
  throw EnvironmentError(
      fmt::format("{}: another run of lanefree is using this folder; wait for it to finish, or choose another folder",
                  folder_.string()));
}

void FolderLock::release() noexcept {
  if (descriptor_ < 0) return;
  const bool last = try_lock(gate_byte, F_WRLCK) && !others_present() && still_names(file_, descriptor_);
  if (last) ::unlink(file_.c_str());
  // Closing alone would leave the locks to any process that was forked meanwhile, as a process pool's workers are.
  struct flock all = {.l_type = F_UNLCK, .l_whence = SEEK_SET};
  ::fcntl(descriptor_, F_OFD_SETLK, &all);
  ::close(descriptor_);
  if (last && made_folder_) ::rmdir(folder_.c_str());
}

}  // namespace lanefree
