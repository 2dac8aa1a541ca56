#pragma once

#include <atomic>

namespace lanefree {

/// Lets one call be stopped while others go on. For as long as it lives, a raised flag counts as an interrupt on this
/// thread, and in the tasks of any parallel_for that this thread starts.
class StopScope {
 public:
  /// The flag may be null, and must outlive the scope.
  explicit StopScope(const std::atomic<bool>* flag) noexcept;
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

  /// This thread's flag; null outside any scope.
  static const std::atomic<bool>* flag() noexcept;

 private:
  const std::atomic<bool>* outer_;
};

}  // namespace lanefree
