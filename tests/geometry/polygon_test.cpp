#include "geometry/polygon.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <boost/geometry.hpp>

#include "base/random.hpp"
#include "verify/separation.hpp"

namespace lanefree {
namespace {

namespace bg = boost::geometry;
using BoostPoint = bg::model::d2::point_xy<double>;
using BoostRing = bg::model::ring<BoostPoint, false, false>;  // anticlockwise and open

BoostRing to_boost(const Polygon& polygon) {
  BoostRing ring;
  for (const Point corner : polygon) ring.emplace_back(corner.x, corner.y);
  return ring;
}

Polygon hull_of(const Polygon& points) {
  bg::model::multi_point<BoostPoint> cloud;
  for (const Point point : points) cloud.emplace_back(point.x, point.y);
  BoostRing hull;
  bg::convex_hull(cloud, hull);
  Polygon polygon;
  for (const BoostPoint& corner : hull) polygon.push_back({corner.x(), corner.y()});
  return polygon;
}

/// A vehicle's body or the hull of some points, anticlockwise.
Polygon random_polygon(Random& random) {
  const Point centre{random.uniform(-5, 5), random.uniform(-5, 5)};
  if (random.index(2) == 0) {
    const auto body =
        rectangle({centre.x, centre.y, random.uniform(-7, 7)}, random.uniform(1, 12), random.uniform(1, 3));
    return {body.begin(), body.end()};
  }
  Polygon points(3 + random.index(10));
  for (Point& point : points) point = centre + Point{random.uniform(-3, 3), random.uniform(-3, 3)};
  return hull_of(points);
}

/// The depth of an overlap is the distance from the origin to the edge of the Minkowski difference.
double boost_signed_distance(const Polygon& a, const Polygon& b) {
  if (const double distance = bg::distance(to_boost(a), to_boost(b)); distance > 0) return distance;
  Polygon differences;
  for (const Point from : a) {
    for (const Point to : b) differences.push_back(to - from);
  }
  const BoostRing hull = to_boost(hull_of(differences));
  bg::model::linestring<BoostPoint> edge(hull.begin(), hull.end());
  edge.push_back(hull.front());
  return -bg::distance(BoostPoint(0, 0), edge);
}

TEST(Polygon, DistancesAndDepthsMatchBoost) {
  Random random(1);
  int overlaps = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const Polygon a = random_polygon(random);
    const Polygon b = random_polygon(random);
    const double expected = boost_signed_distance(a, b);
    overlaps += expected < 0 ? 1 : 0;
    ASSERT_NEAR(signed_distance(a, b), expected, 1e-9) << trial;
    ASSERT_NEAR(signed_distance(Polygon(b.rbegin(), b.rend()), a), expected, 1e-9) << trial;

    const verifier::Separation separation = verifier::widest_separation(a, b);
    ASSERT_NEAR(separation.gap, expected, 1e-9) << trial;
    ASSERT_NEAR(verifier::gap_along(separation.axis, a, b), expected, 1e-9) << trial;
    ASSERT_LE(verifier::gap_along(direction(random.uniform(0, 7)), a, b), expected + 1e-9) << trial;
  }
  EXPECT_GT(overlaps, 500);
  EXPECT_LT(overlaps, 2500);
}

TEST(Polygon, AreaAndConvexityMatchBoost) {
  Random random(2);
  for (int trial = 0; trial < 1000; ++trial) {
    Polygon polygon = random_polygon(random);
    const Polygon reversed(polygon.rbegin(), polygon.rend());
    ASSERT_NEAR(signed_area(polygon), bg::area(to_boost(polygon)), 1e-9) << trial;
    ASSERT_EQ(anticlockwise(reversed), polygon) << trial;
    ASSERT_TRUE(is_convex(polygon) && is_convex(reversed)) << trial;
    polygon[0] = polygon[0] + Point{random.uniform(-2, 2), random.uniform(-2, 2)};
    const double hull_area = bg::area(to_boost(hull_of(polygon)));
    const bool fills_hull = std::abs(hull_area - std::abs(bg::area(to_boost(polygon)))) < 1e-9;
    ASSERT_EQ(is_convex(polygon), fills_hull) << trial;
  }
}

TEST(Polygon, DegenerateShapesAreNotConvex) {
  Polygon star;
  for (int i = 0; i < 5; ++i) star.push_back(direction(i * 4 * std::numbers::pi / 5));
  EXPECT_FALSE(is_convex(star));
  EXPECT_FALSE(is_convex(Polygon{}));
  EXPECT_FALSE(is_convex(Polygon{{0, 0}, {1, 1}, {2, 2}}));
  EXPECT_FALSE(is_convex(Polygon{{0, 0}, {1, 0}, {1, 1}, {0, 0}}));
  EXPECT_FALSE(is_convex(Polygon{{0, 0}, {1, 0}, {1, std::nan("")}}));
  EXPECT_TRUE(is_convex(Polygon{{0, 0}, {1, 0}, {2, 0}, {1, 1}}));
}

TEST(Polygon, KnownDistances) {
  const auto body = rectangle({0, 0, 0}, 4, 2);
  EXPECT_EQ(body[0], (Point{2, 1}));
  EXPECT_DOUBLE_EQ(signed_distance(body, rectangle({7, 6, 0}, 4, 2)), 5);
  EXPECT_DOUBLE_EQ(signed_distance(body, rectangle({4, 2, 0}, 4, 2)), 0);
  EXPECT_DOUBLE_EQ(signed_distance(body, body), -2);
  EXPECT_DOUBLE_EQ(verifier::widest_separation(body, body).gap, -2);
  EXPECT_NEAR(wrap_angle(7), 7 - 2 * std::numbers::pi, 1e-15);
}

}  // namespace
}  // namespace lanefree
