#include "geometry/outline.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace lanefree {
namespace {

constexpr double outline_rounding = 1e-6;  // m

void drop_idle_corners(std::vector<Point>& outline) {
  for (std::size_t i = 0; i < outline.size() && outline.size() >= 3;) {
    const Point before = outline[(i + outline.size() - 1) % outline.size()];
    if (distance_to_segment(outline[i], before, outline[(i + 1) % outline.size()]) > outline_rounding) {
      ++i;
      continue;
    }
    outline.erase(outline.begin() + static_cast<std::ptrdiff_t>(i));
    i = 0;
  }
}

std::optional<std::size_t> sharpest_inward_corner(std::span<const Point> outline) {
  std::optional<std::size_t> sharpest;
  double least = 0.0;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Point in = outline[i] - outline[(i + outline.size() - 1) % outline.size()];
    const Point out = outline[(i + 1) % outline.size()] - outline[i];
    const double turn = std::atan2(cross(in, out), dot(in, out));
    if (turn >= least) continue;
    least = turn;
    sharpest = i;
  }
  return sharpest;
}

/// The two parts on either side of the first corner's bisector.
std::pair<std::vector<Point>, std::vector<Point>> cut_at_first_corner(const std::vector<Point>& outline) {
  const Point corner = outline.front();
  const Point inward = left_of(unit_vector(corner - outline.back()) + unit_vector(outline[1] - corner));
  double nearest = std::numeric_limits<double>::infinity();
  auto side = outline.end();
  for (auto from = outline.begin() + 1; from + 1 != outline.end(); ++from) {
    const auto hit = line_crossing(corner, inward, *from, from[1] - *from);
    if (!hit || hit->s <= 0 || hit->s >= nearest || std::abs(hit->t - 0.5) > 0.5 + 1e-9) continue;
    nearest = hit->s;
    side = from;
  }
  if (side == outline.end()) return {};  // it has no area
  const Point end = corner + nearest * inward;
  std::vector<Point> first(outline.begin(), side + 1);
  first.push_back(end);
  std::vector<Point> second = {corner, end};
  second.insert(second.end(), side + 1, outline.end());
  return {first, second};
}

}  // namespace

std::optional<LineCrossing> line_crossing(Point a, Point u, Point b, Point v) {
  const double sine = cross(u, v);
  if (!(std::abs(sine) > 1e-12 * norm(u) * norm(v))) return std::nullopt;
  return LineCrossing{cross(b - a, v) / sine, cross(b - a, u) / sine};
}

double distance_to_segment(Point point, Point from, Point to) {
  const Point along = to - from;
  const double squared = dot(along, along);
  const double share = squared > 0 ? std::clamp(dot(point - from, along) / squared, 0.0, 1.0) : 0.0;
  return norm(point - from - share * along);
}

std::optional<Point> self_crossing(std::span<const Point> outline) {
  const auto side = [&](std::size_t i) { return outline[(i + 1) % outline.size()] - outline[i]; };
  for (std::size_t i = 0; i < outline.size(); ++i) {
    for (std::size_t j = i + 2; j < outline.size() - (i == 0 ? 1 : 0); ++j) {
      const auto hit = line_crossing(outline[i], side(i), outline[j], side(j));
      if (hit && std::abs(hit->s - 0.5) <= 0.5 && std::abs(hit->t - 0.5) <= 0.5) return outline[i] + hit->s * side(i);
    }
  }
  return std::nullopt;
}

std::vector<Point> simplified(std::span<const Point> line, double tolerance) {
  if (line.size() < 3) return {line.begin(), line.end()};
  const auto miss = [&](Point point) { return distance_to_segment(point, line.front(), line.back()); };
  const auto farthest = std::ranges::max_element(line, {}, miss);
  if (!(miss(*farthest) > tolerance)) return {line.front(), line.back()};
  const auto split = static_cast<std::size_t>(farthest - line.begin());
  std::vector<Point> kept = simplified(line.first(split + 1), tolerance);
  const std::vector<Point> rest = simplified(line.subspan(split), tolerance);
  kept.insert(kept.end(), rest.begin() + 1, rest.end());
  return kept;
}

std::vector<Polygon> convex_pieces(std::vector<Point> outline) {
  drop_idle_corners(outline);
  if (outline.size() < 3) return {};
  const std::optional<std::size_t> corner = sharpest_inward_corner(outline);
  if (!corner) return {outline};
  std::rotate(outline.begin(), outline.begin() + static_cast<std::ptrdiff_t>(*corner), outline.end());
  const auto [first, second] = cut_at_first_corner(outline);
  std::vector<Polygon> pieces = convex_pieces(first);
  for (Polygon& piece : convex_pieces(second)) pieces.push_back(std::move(piece));
  return pieces;
}

}  // namespace lanefree
