#pragma once

#include <vector>

#include "geometry/vector.hpp"
#include "model/lane_path.hpp"

namespace lanefree::lanes {

/// A smooth move sideways, between two distances along a lane path.
struct LateralShift {
  double begin = 0.0;   ///< m
  double end = 0.0;     ///< m
  double offset = 0.0;  ///< m to the left
};

/// The part of a lane path that is driven.
struct Stretch {
  double from = 0.0;  ///< m along the path
  double to = 0.0;
  double offset = 0.0;  ///< m to the left of the path at the start
  std::vector<LateralShift> shifts;
};

/// The line that a vehicle steers for: a stretch of a lane path, with its steps in curvature eased into ramps.
class ReferenceLine {
 public:
  struct Sample {
    double distance = 0.0;  ///< m from the start
    Pose pose;
    double curvature = 0.0;  ///< 1/m
  };

  /// `ramp` is in metres.
  ReferenceLine(const LanePath& path, const Stretch& stretch, double ramp);

  const std::vector<Sample>& samples() const { return samples_; }
  double length() const { return samples_.back().distance; }

  /// Beyond either end the line goes straight on.
  Pose pose_at(double distance) const;

 private:
  std::vector<Sample> samples_;
};

Pose pose_between(const Pose& from, const Pose& to, double share);

/// Where a point lies, seen from a line.
struct FrenetPoint {
  double distance = 0.0;  ///< m along it
  double offset = 0.0;    ///< m to its left
};

/// `guess` must be near the answer.
template <class Line>
FrenetPoint frenet_point(const Line& line, Point point, double guess) {
  FrenetPoint place{guess};
  for (int i = 0; i < 3; ++i) {
    const Pose pose = line.pose_at(place.distance);
    const Point along = direction(pose.heading);
    place = {place.distance + dot(along, point - position(pose)), cross(along, point - position(pose))};
  }
  return place;
}

}  // namespace lanefree::lanes
