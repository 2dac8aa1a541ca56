#pragma once

#include <cstddef>
#include <deque>
#include <mutex>
#include <utility>

namespace lanefree::signals {

/// Keeps the latest values of something slow, by keys that can only be compared for equality. Threads may share it.
template <class Key, class Value>
class Memo {
 public:
  /// Two threads that miss the same key both make its value, which takes no longer than one waiting for the other.
  template <class Make>
  Value get(const Key& key, const Make& make) {
    std::unique_lock lock(mutex_);
    for (const auto& [known, value] : entries_) {
      if (known == key) return value;
    }
    lock.unlock();
    Value value = make();
    lock.lock();
    constexpr std::size_t most_kept = 512;
    if (entries_.size() == most_kept) entries_.pop_back();
    entries_.emplace_front(key, value);  // the newest are asked for most
    return value;
  }

 private:
  std::mutex mutex_;
  std::deque<std::pair<Key, Value>> entries_;
};

}  // namespace lanefree::signals
