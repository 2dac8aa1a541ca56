#pragma once

#include <cmath>
#include <numbers>

#include "base/random.hpp"

namespace lanefree::sim {

enum class Stream : std::uint64_t { messages = 1, vehicles, breakdowns, automation, drivers };

/// Each vehicle has a stream of its own, so it has the same errors under every control.
inline Random stream_of(std::uint64_t seed, Stream stream, std::uint64_t index) {
  return Random(Random(Random(seed).next() + static_cast<std::uint64_t>(stream)).next() ^ Random(index).next());
}

/// A standard normal draw, by Box and Muller's transform. Its tails are not cut off.
inline double normal(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
  return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

/// A first-order Gauss-Markov process, which starts in its steady state.
class CorrelatedNoise {
 public:
  CorrelatedNoise(double spread, double correlation_time, double step, Random random)
      : random_(random),
        kept_(correlation_time > 0 ? std::exp(-step / correlation_time) : 0.0),
        fresh_(spread * std::sqrt(1 - kept_ * kept_)),
        value_(spread * normal(random_)) {}

  double value() const { return value_; }
  void advance() { value_ = kept_ * value_ + fresh_ * normal(random_); }

 private:
  Random random_;
  double kept_;
  double fresh_;
  double value_;
};

}  // namespace lanefree::sim
