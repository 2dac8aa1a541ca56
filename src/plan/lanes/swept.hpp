#pragma once

#include <array>
#include <optional>
#include <vector>

#include "lanefree/scenario.hpp"

// The ground that a body covers along its line, in short cells.
namespace lanefree::lanes {

/// A body's poses where it enters each cell, and where it leaves the last.
using CellPoses = std::vector<Pose>;

struct Box {
  Point centre;
  Point axis;  ///< a unit vector along its length
  double half_length = 0.0;
  double half_width = 0.0;

  std::array<Point, 4> corners() const;
};

struct SweptPath {
  std::vector<Box> boxes;      ///< each holds the body while its centre is in that cell, in all of the runs
  std::vector<double> travel;  ///< m; no point moves farther between two boxes than the difference
};

/// `padding` is in metres all round.
SweptPath sweep_runs(const VehicleType& type, const std::vector<CellPoses>& runs, double padding);

/// The other body's cells that come within the margin of one of ours.
struct CellConflict {
  int cell = 0;
  int first = 0;
  int last = 0;
};

/// By rising cell.
std::vector<CellConflict> conflicts_between(const SweptPath& ours, const SweptPath& other, double margin);

/// Where a body comes nearest to a kerb.
struct KerbStrike {
  double shortfall = 0.0;  ///< m under the margin
  double place = 0.0;      ///< as a share of its line
  double remedy = 0.0;     ///< m to move left there
};

/// None if the runs keep `margin` from every kerb.
std::optional<KerbStrike> worst_kerb_strike(const VehicleType& type, const std::vector<CellPoses>& runs,
                                            const std::vector<Polygon>& kerbs, double margin);

}  // namespace lanefree::lanes
