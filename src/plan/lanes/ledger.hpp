#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "plan/lanes/course.hpp"
#include "plan/lanes/reservation.hpp"

namespace lanefree::lanes {

/// One vehicle's claim on the road. It owns neither its course nor its times.
struct Booking {
  const Course* course = nullptr;
  std::span<const double> times;  ///< s after `start`, as from `cell_times`
  double start = 0.0;             ///< s
  double turn = 0.0;              ///< its place in the order of coming; the least is first

  double enters_junction() const { return start + times[course->first_inside]; }
  double leaves_junction() const { return start + times[course->last_inside + 1]; }
  double end() const { return start + times.back(); }
};

/// Start times that another vehicle rules out, without the two ends.
struct Blocked {
  double from = never;  ///< s
  double to = -never;   ///< s
  double felt = 0.0;    ///< s after its start, when the vehicle is at the place that sets `to`
};

/// The earliest time from `wanted` on that none of them rules out.
double earliest_free(std::vector<Blocked> blocked, double wanted);

/// The bookings made so far, and the policy's rules for a new one.
class Ledger {
 public:
  Ledger(const Safety& safety, Policy policy) : safety_(safety), policy_(policy) {}

  /// The booking's own `start` is ignored.
  std::vector<Blocked> blocked_starts(const Booking& wanted);

  void add(const Booking& booking) { bookings_.push_back(booking); }

  /// Drops those that cannot matter to a vehicle that starts at `time` or later.
  void forget_before(double time);

 private:
  const std::vector<Clash>& clashes(const Course& ours, const Course& other);

  Safety safety_;
  Policy policy_;
  std::vector<Booking> bookings_;
  std::map<std::pair<const Course*, const Course*>, std::vector<Clash>> clashes_;
};

}  // namespace lanefree::lanes
