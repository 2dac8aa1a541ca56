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

struct Swept {
  std::vector<Box> boxes;      ///< each holds the body while its centre is in that cell, in all of the runs
  std::vector<double> travel;  ///< m; no point moves farther between two boxes than the difference
};

/// `padding` is in metres all round.
Swept sweep_runs(const VehicleType& type, const std::vector<CellPoses>& runs, double padding);

/// The other body's cells that come within the margin of one of ours.
struct Clash {
  int cell = 0;
  int first = 0;
  int last = 0;
};

/// By rising cell.
std::vector<Clash> clashes_between(const Swept& ours, const Swept& other, double margin);

/// Where a body comes nearest to a kerb.
struct Scrape {
  double shortfall = 0.0;  ///< m under the margin
  double place = 0.0;      ///< as a share of its line
  double remedy = 0.0;     ///< m to move left there
};

/// None if the runs keep `margin` from every kerb.
std::optional<Scrape> worst_scrape(const VehicleType& type, const std::vector<CellPoses>& runs,
                                   const std::vector<Polygon>& kerbs, double margin);

}  // namespace lanefree::lanes
