#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace lanefree::verifier {

/// An instant of a vehicle's motion and one of a hazard's, in seconds.
struct TimePair {
  double own = 0.0;
  double other = 0.0;
  bool operator==(const TimePair&) const = default;
};

/// The pairs of instants from `low` to `high` that lie no more than `time_gap` apart: a rectangle cut by a diagonal
/// band. That is a convex polygon of up to six corners, or just a line where the time gap is 0.
class TimeCell {
 public:
  TimeCell(TimePair low, TimePair high, double time_gap)
      : low_{std::max(low.own, low.other - time_gap), std::max(low.other, low.own - time_gap)},
        high_{std::min(high.own, high.other + time_gap), std::min(high.other, high.own + time_gap)},
        time_gap_(time_gap) {}

  bool empty() const { return low_.own > high_.own || low_.other > high_.other; }

  /// True also for a cell that is only a point, which a neighbouring cell has as a corner.
  bool negligible() const { return empty() || low_ == high_; }

  TimePair low() const { return low_; }
  TimePair duration() const { return {high_.own - low_.own, high_.other - low_.other}; }

  /// In no order, and some of them the same.
  std::array<TimePair, 6> corners() const {
    return {{low_,
             high_,
             {std::min(high_.own, low_.other + time_gap_), low_.other},
             {high_.own, std::max(low_.other, high_.own - time_gap_)},
             {low_.own, std::min(high_.other, low_.own + time_gap_)},
             {std::max(low_.own, high_.other - time_gap_), high_.other}}};
  }

  /// Cut across the longer side.
  std::array<TimeCell, 2> halves() const {
    TimePair early_end = high_;
    TimePair late_start = low_;
    const auto side = duration().own >= duration().other ? &TimePair::own : &TimePair::other;
    early_end.*side = late_start.*side = (low_.*side + high_.*side) / 2;
    return {TimeCell(low_, early_end, time_gap_), TimeCell(late_start, high_, time_gap_)};
  }

 private:
  TimePair low_;
  TimePair high_;
  double time_gap_;
};

}  // namespace lanefree::verifier
