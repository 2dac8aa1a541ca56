#include "plan/dual/bodies.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "geometry/polygon.hpp"
#include "model/road.hpp"

namespace lanefree::dual {
namespace {

Body body_of(Polygon corners, Point origin) {
  // A kerb block's back faces, kilometres away, would only spoil the scaling. Without them the block is larger.
  constexpr double out_of_reach = 5e3;  // m
  for (Point& corner : corners) corner = corner - origin;
  Body body{.corners = corners, .rest = {origin.x, origin.y, 0.0}};
  Point from = corners.back();
  for (const Point to : corners) {
    const Point normal = 1 / norm(to - from) * left_of(from - to);
    if (dot(normal, to) < out_of_reach) body.faces.push_back({normal, dot(normal, to)});
    from = to;
  }
  return body;
}

/// Anticlockwise, by Andrew's monotone chain.
Polygon hull_of(std::vector<Point> points) {
  std::ranges::sort(points, [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  Polygon hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t kept = hull.size();
    for (const Point point : points) {
      while (hull.size() >= kept + 2 && cross(hull.back() - hull.end()[-2], point - hull.back()) <= 0) hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

}  // namespace

Point turned(Point vector, double angle) { return std::cos(angle) * vector + std::sin(angle) * left_of(vector); }

Polygon Body::at(const Pose& pose) const {
  const Point forward = direction(pose.heading);
  Polygon placed = corners;
  for (Point& corner : placed) corner = position(pose) + corner.x * forward + corner.y * left_of(forward);
  return placed;
}

std::vector<double> Body::multipliers(Point normal) const {
  constexpr double rounding = 1e-9;
  std::vector<double> lambda(faces.size(), 0.0);
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const std::size_t next = (i + 1) % faces.size();
    const double spread = cross(faces[i].normal, faces[next].normal);
    const double first = cross(normal, faces[next].normal);
    const double second = cross(faces[i].normal, normal);
    if (spread < rounding || first < -rounding || second < -rounding) continue;
    lambda[i] = std::max(first, 0.0) / spread;
    lambda[next] = std::max(second, 0.0) / spread;
    break;
  }
  return lambda;
}

Scene::Scene(const Scenario& source) : scenario(source), vehicles(static_cast<int>(source.vehicles.size())) {
  for (const Vehicle& vehicle : scenario.vehicles) {
    dynamics.push_back(dynamics_of(scenario, vehicle));
    const auto corners = rectangle({}, dynamics.back().type.length, dynamics.back().type.width);
    bodies.push_back(body_of({corners.begin(), corners.end()}, {}));
  }
  for (const Polygon& kerb : kerbs(scenario)) {
    bodies.push_back(body_of(kerb, std::ranges::min(kerb, {}, [](Point corner) { return norm(corner); })));
  }
}

void add_differences(std::span<const Point> first, std::span<const Point> second, std::vector<Point>& differences) {
  for (const Point a : first) {
    for (const Point b : second) differences.push_back(a - b);
  }
}

Parting best_parting(std::vector<Point> differences) {
  // The best direction is normal to an edge of the differences' hull, or points at one of its corners.
  const Polygon hull = hull_of(std::move(differences));
  Parting best{{1.0, 0.0}, -std::numeric_limits<double>::infinity()};
  const auto consider = [&](Point along) {
    if (!(norm(along) > 0)) return;
    Parting parting{1 / norm(along) * along, std::numeric_limits<double>::infinity()};
    for (const Point corner : hull) parting.gap = std::min(parting.gap, dot(parting.axis, corner));
    if (parting.gap > best.gap) best = parting;
  };
  for (std::size_t i = 0; i < hull.size(); ++i) {
    consider(left_of(hull[(i + 1) % hull.size()] - hull[i]));
    consider(hull[i]);
  }
  return best;
}

}  // namespace lanefree::dual
