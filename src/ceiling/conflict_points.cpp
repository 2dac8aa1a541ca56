#include "ceiling/conflict_points.hpp"

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "geometry/vector.hpp"
#include "plan/lanes/lane_keeping.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::ceiling {
namespace {

using lanes::never;
using lanes::Route;

constexpr double usual_spacing = 0.25;   // m; any grid gives a bound, and a finer one hardly a lower
constexpr double most_spacings = 400.0;  // across a junction

/// Points at whole multiples of the spacing, round all that the routes cover between the stop lines.
struct Grid {
  explicit Grid(std::span<const Route* const> routes) {
    Point low{never, never};
    Point high{-never, -never};
    for (const Route* route : routes) {
      for (int cell = route->first_inside; cell <= route->last_inside; ++cell) {
        for (const Point corner : route->swept.boxes[cell].corners()) {
          low = {std::min(low.x, corner.x), std::min(low.y, corner.y)};
          high = {std::max(high.x, corner.x), std::max(high.y, corner.y)};
        }
      }
    }
    spacing = std::max({usual_spacing, (high.x - low.x) / most_spacings, (high.y - low.y) / most_spacings});
    origin = spacing * Point{std::floor(low.x / spacing), std::floor(low.y / spacing)};
    columns = static_cast<int>((high.x - origin.x) / spacing) + 1;
    rows = static_cast<int>((high.y - origin.y) / spacing) + 1;
  }

  int size() const { return columns * rows; }
  Point at(int index) const {
    const auto [row, column] = std::div(index, columns);
    return origin + spacing * Point{static_cast<double>(column), static_cast<double>(row)};
  }

  /// Visits at least those within `reach`.
  template <class Visit>
  void near(Point centre, double reach, const Visit& visit) const {
    const auto place = [&](double metres, int count) {
      return static_cast<int>(std::clamp(metres / spacing, 0.0, count - 1.0));
    };
    const Point from = centre - origin;
    for (int row = place(from.y - reach, rows); row <= place(from.y + reach, rows); ++row) {
      for (int column = place(from.x - reach, columns); column <= place(from.x + reach, columns); ++column) {
        visit(row * columns + column);
      }
    }
  }

  Point origin;
  double spacing = 0.0;  ///< m
  int columns = 0;
  int rows = 0;
};

/// From a point to a box; minus the depth inside it.
double distance_to(const lanes::Box& box, Point point) {
  const double along = std::abs(dot(box.axis, point - box.centre)) - box.half_length;
  const double across = std::abs(cross(box.axis, point - box.centre)) - box.half_width;
  return along > 0 && across > 0 ? std::hypot(along, across) : std::max(along, across);
}

/// By point, the least time of the longest unbroken stretch over which the body is within `reach` of it; 0 for none.
std::vector<double> cover_times(const Route& route, const Grid& grid, double reach) {
  // Wherever it is within its tolerance, the body holds this smaller one. The padding covers the way between two poses.
  const double inset = path_tolerance(route) + lanes::Allowance{}.padding;
  lanes::Box core{.half_length = route.dynamics.type.length / 2 - inset,
                  .half_width = route.dynamics.type.width / 2 - inset};
  std::vector<double> longest(grid.size());
  if (std::min(core.half_length, core.half_width) <= 0) return longest;
  const lanes::CellPoses poses = cell_poses(route, route.runs.front());
  const std::vector<double> cell_times = least_cell_times(route);
  std::vector<double> stretch(grid.size());
  std::vector<int> last_edge(grid.size(), -2);
  for (int edge = route.first_inside; edge <= route.last_inside + 1; ++edge) {
    core.centre = position(poses[edge]);
    core.axis = direction(poses[edge].heading);
    grid.near(core.centre, std::hypot(core.half_length, core.half_width) + std::max(reach, 0.0), [&](int point) {
      if (!(distance_to(core, grid.at(point)) < reach)) return;
      stretch[point] = last_edge[point] == edge - 1 ? stretch[point] + cell_times[edge - 1] : 0.0;
      last_edge[point] = edge;
      longest[point] = std::max(longest[point], stretch[point]);
    });
  }
  return longest;
}

}  // namespace

std::vector<double> least_cell_times(const Route& route) {
  const VehicleType& type = route.dynamics.type;
  std::vector<double> times(route.swept.boxes.size());
  const double length = route.limits.length / static_cast<double>(times.size());
  for (std::size_t cell = 0; cell < times.size(); ++cell) {
    const double from = length * static_cast<double>(cell);
    double square = type.max_speed * type.max_speed;
    for (const lanes::SpeedZone& zone : route.limits.zones) {
      const double change = std::max(
          {0.0, type.max_deceleration * (zone.from - from), type.max_acceleration * (from + length - zone.to)});
      square = std::min(square, zone.speed * zone.speed + 2 * change);
    }
    times[cell] = length / (std::sqrt(square) * (1 + verifier::tolerance::state));
  }
  return times;
}

std::vector<ConflictPoint> conflict_points(std::span<const Route* const> routes, const Safety& safety) {
  const Grid grid(routes);
  const double reach = (safety.vehicle_margin - verifier::tolerance::gap) / 2;
  std::vector<ConflictPoint> points(grid.size());
  for (int route = 0; route < std::ssize(routes); ++route) {
    throw_if_interrupted();
    const std::vector<double> times = cover_times(*routes[route], grid, reach);
    for (int point = 0; point < grid.size(); ++point) {
      points[point].place = grid.at(point);
      if (times[point] > 0) points[point].uses.push_back({route, times[point] + safety.time_gap});
    }
  }
  std::erase_if(points, [](const ConflictPoint& point) { return point.uses.empty(); });
  return points;
}

}  // namespace lanefree::ceiling
