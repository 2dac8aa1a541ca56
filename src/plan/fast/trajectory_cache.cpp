#include "plan/fast/trajectory_cache.hpp"

#include <cmath>

namespace lanefree::fast {

void TrajectoryCache::add(const Entry& entry) {
  constexpr std::size_t capacity = 96;
  if (entries_.size() < capacity) {
    entries_.push_back(entry);
  } else {
    entries_[oldest_++ % capacity] = entry;
  }
}

void TrajectoryCache::keep_suited(const Agent& agent) {
  std::erase_if(entries_, [&](const Entry& entry) {
    return entry.path.steps() != agent.steps || std::abs(entry.path.step() / agent.step - 1) > 0.06F;
  });
}

}  // namespace lanefree::fast
