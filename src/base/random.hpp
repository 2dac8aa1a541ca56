#pragma once

#include <cstddef>
#include <cstdint>

namespace lanefree {

/// SplitMix64. The standard distributions differ between libraries, and seeded results must not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
  }

  /// In [low, high).
  double uniform(double low = 0.0, double high = 1.0) {
    return low + (high - low) * static_cast<double>(next() >> 11U) * 0x1p-53;
  }

  /// In [0, count).
  std::size_t index(std::size_t count) { return next() % count; }

  /// An independent stream, for a task that may run on any thread.
  Random fork() { return Random(next()); }

 private:
  std::uint64_t state_;
};

}  // namespace lanefree
