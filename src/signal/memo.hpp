#pragma once

#include <cstddef>
#include <deque>
#include <utility>

namespace lanefree::signals {

/// Keeps the latest values of something slow, by keys that can only be compared for equality.
template <class Key, class Value>
class Memo {
 public:
  /// The reference holds until the next call.
  template <class Make>
  const Value& get(const Key& key, const Make& make) {
    for (const auto& [known, value] : entries_) {
      if (known == key) return value;
    }
    constexpr std::size_t most_kept = 256;
    if (entries_.size() == most_kept) entries_.pop_front();
    return entries_.emplace_back(key, make()).second;
  }

 private:
  std::deque<std::pair<Key, Value>> entries_;
};

}  // namespace lanefree::signals
