#pragma once

#include <filesystem>

namespace lanefree {

/// Keeps runs that are aimed at one folder out of each other's way, across processes and machines. The system drops the
/// locks of a process that dies, so none is ever stale.
///
/// Runs come in through a gate, one at a time. Whoever holds the gate may look at and change what the runs share.
class FolderLock {
 public:
  enum class Use { alone, shared };

  /// Makes the folder and waits for the gate. Throws EnvironmentError if another run's use rules this one out.
  FolderLock(std::filesystem::path folder, Use use);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  /// The last run to leave removes the lock's file, and the folder too if it made it and nothing is in it.
  ~FolderLock();

  void leave_gate() const;
  void enter_gate() const;

  bool others_present() const;

  /// Reserves one numbered piece of work. Throws EnvironmentError if another run has it.
  void claim(int piece) const;

  /// Throws the EnvironmentError that says the folder is in use.
  [[noreturn]] void refuse() const;

 private:
  void open_at_gate();
  bool try_lock(int byte, short type) const;
  void release() noexcept;

  std::filesystem::path folder_;
  std::filesystem::path file_;
  bool made_folder_ = false;
  int descriptor_ = -1;
};

}  // namespace lanefree
