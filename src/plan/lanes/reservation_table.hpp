#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "model/gates.hpp"
#include "plan/lanes/route.hpp"

namespace lanefree::lanes {

enum class Policy {
  whole_junction,  ///< first come, first served; crossing paths take the junction in turns
  conflict_point,  ///< each vehicle books only the places where its path meets another
};

/// s added to each headway at a gate, so that rounding cannot take from it.
inline constexpr double gate_rounding = 1e-6;

/// One vehicle's claim on the road. It owns neither its route nor its times.
struct Reservation {
  const Route* route = nullptr;
  std::span<const double> times;  ///< s after `start`, as from `cell_times`
  double start = 0.0;             ///< s
  double turn = 0.0;              ///< its place in the order of coming; the least is first

  double enters_junction() const { return start + times[route->first_inside]; }
  double leaves_junction() const { return start + times[route->last_inside + 1]; }
  double end() const { return start + times.back(); }
};

/// Start times that another vehicle rules out, without the two ends.
struct Blocked {
  double from = never;  ///< s
  double to = -never;   ///< s
  double felt = 0.0;    ///< s after its start, when the vehicle is at the place that sets `to`
};

/// The start times at which a vehicle would leave too near another by the same gate. `leaving` is for a start at 0.
Blocked blocked_by_exit(const Scenario& scenario, const GatePass& leaving, const GatePass& other);

/// The earliest time from `wanted` on that none of them rules out.
double earliest_free(std::vector<Blocked> blocked, double wanted);

/// The bookings made so far, and the policy's rules for a new one.
class ReservationTable {
 public:
  ReservationTable(const Safety& safety, Policy policy) : safety_(safety), policy_(policy) {}

  /// The booking's own `start` is ignored.
  std::vector<Blocked> blocked_starts(const Reservation& wanted);

  /// Adds those that one other rules out, whether or not it is in the table.
  void add_blocked_starts(const Reservation& wanted, const Reservation& other, std::vector<Blocked>& blocked);

  void add(const Reservation& booking) { bookings_.push_back(booking); }

  /// Drops those that cannot matter to a vehicle that starts at `time` or later.
  void forget_before(double time);

 private:
  const std::vector<CellConflict>& conflicts(const Route& ours, const Route& other);

  Safety safety_;
  Policy policy_;
  std::vector<Reservation> bookings_;
  std::map<std::pair<const Route*, const Route*>, std::vector<CellConflict>> conflicts_;
};

}  // namespace lanefree::lanes
