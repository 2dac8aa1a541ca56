#include "plan/lanes/reference_line.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::lanes {
namespace {

constexpr double guide_spacing = 0.2;  // m

/// From 0 to 1, with no slope or curvature at either end.
double share_stepped(const LateralShift& step, double distance) {
  const double x = std::clamp((distance - step.begin) / std::max(step.end - step.begin, guide_spacing), 0.0, 1.0);
  return x * x * x * (10 + x * (6 * x - 15));
}

Point point_on(const LanePath& path, const Stretch& stretch, double distance) {
  const Pose pose = path.pose_at(distance);
  double offset = stretch.offset;
  for (const LateralShift& step : stretch.shifts) offset += step.offset * share_stepped(step, distance);
  return position(pose) + offset * left_of(direction(pose.heading));
}

/// Shorter by `width` - 1. Straights stay where they are.
std::vector<Point> running_means(const std::vector<Point>& points, std::size_t width) {
  std::vector<Point> means;
  for (std::size_t first = 0; first + width <= points.size(); ++first) {
    Point sum;
    for (std::size_t i = first; i < first + width; ++i) sum = sum + points[i];
    means.push_back(1.0 / width * sum);
  }
  return means;
}

}  // namespace

ReferenceLine::ReferenceLine(const LanePath& path, const Stretch& stretch, double ramp) {
  const int count = std::max(1, static_cast<int>(std::ceil((stretch.to - stretch.from) / guide_spacing)));
  const double spacing = (stretch.to - stretch.from) / count;
  const int reach = static_cast<int>(std::round(ramp / 2 / guide_spacing));
  std::vector<Point> points;
  for (int i = -reach - 1; i <= count + reach + 1; ++i) {
    points.push_back(point_on(path, stretch, stretch.from + i * spacing));
  }
  points = running_means(points, 2 * reach + 1);
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Point before = points[i] - points[i - 1];
    const Point after = points[i + 1] - points[i];
    const double bend = std::atan2(cross(before, after), dot(before, after));
    const double heading = std::atan2(before.y, before.x) + bend / 2;
    samples_.push_back({samples_.empty() ? 0.0 : length() + norm(before),
                        {points[i].x, points[i].y, heading},
                        2 * bend / (norm(before) + norm(after))});
  }
}

Pose ReferenceLine::pose_at(double distance) const {
  const auto next = std::ranges::upper_bound(samples_, distance, {}, &Sample::distance);
  if (next == samples_.begin() || next == samples_.end()) {
    const Sample& end = next == samples_.begin() ? samples_.front() : samples_.back();
    const Point point = position(end.pose) + (distance - end.distance) * direction(end.pose.heading);
    return {point.x, point.y, end.pose.heading};
  }
  const Sample& last = *(next - 1);
  return pose_between(last.pose, next->pose, (distance - last.distance) / (next->distance - last.distance));
}

Pose pose_between(const Pose& from, const Pose& to, double share) {
  return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y),
          from.heading + share * wrap_angle(to.heading - from.heading)};
}

}  // namespace lanefree::lanes
