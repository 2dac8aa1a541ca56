#pragma once

#include <cmath>
#include <numbers>

#include "lanefree/geometry.hpp"

namespace lanefree {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double scale, Point a) { return {scale * a.x, scale * a.y}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }

/// A quarter turn anticlockwise.
inline Point left_of(Point a) { return {-a.y, a.x}; }

inline Point direction(double heading) { return {std::cos(heading), std::sin(heading)}; }
inline Point position(const Pose& pose) { return {pose.x, pose.y}; }

/// The same angle in [-π, π].
inline double wrap_angle(double angle) { return std::remainder(angle, 2 * std::numbers::pi); }

}  // namespace lanefree
