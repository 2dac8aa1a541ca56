#pragma once

#include <span>
#include <vector>

#include "lanefree/scenario.hpp"
#include "model/dynamics.hpp"

namespace lanefree::dual {

/// One row of A p ≤ b.
struct Face {
  Point normal;
  double offset = 0.0;  ///< m
};

/// A convex polygon in its own frame, by its corners and by its faces, both anticlockwise.
struct Body {
  Polygon corners;
  std::vector<Face> faces;
  Pose rest;  ///< where a kerb's frame lies

  Polygon at(const Pose& pose) const;

  /// The λ ≥ 0 with Aᵀλ = `normal` and the least bᵀλ: the dual variables of the body's reach in that direction.
  std::vector<double> multipliers(Point normal) const;
};

/// A scenario as the program sees it.
struct Scene {
  explicit Scene(const Scenario& source);

  const Scenario& scenario;
  int vehicles = 0;
  std::vector<Dynamics> dynamics;  ///< by vehicle
  std::vector<Body> bodies;        ///< the vehicles, then the obstacles and kerb blocks

  bool moves(int body) const { return body < vehicles; }

  /// m that a vehicle must keep from this body.
  double margin(int body) const { return moves(body) ? scenario.safety.vehicle_margin : scenario.safety.road_margin; }
};

/// A vector turned anticlockwise.
Point turned(Point vector, double angle);

/// Appends each corner of `first` less each corner of `second`.
void add_differences(std::span<const Point> first, std::span<const Point> second, std::vector<Point>& differences);

struct Parting {
  Point axis;        ///< a unit vector, from the second body to the first
  double gap = 0.0;  ///< m along it; negative where no direction parts them
};

/// The direction in which the least of some corner differences is greatest.
Parting best_parting(std::vector<Point> differences);

}  // namespace lanefree::dual
