#pragma once

#include <optional>
#include <vector>

#include "model/connectors.hpp"

// Where the bodies of vehicles on two links can touch. A position is the front bumper's, in metres past the stop line.
namespace lanefree::signals {

using lanefree::Path;

/// m.
double length_of(const Path& path);

/// m by which a driver who is held stops short of the line, or of a waiting point, beyond its lane's setback.
inline constexpr double stop_line_gap = 1.0;

/// In the order of priority.
enum class Rank { through, kerb_side, across };

/// How drivers at a stop or give-way sign take gaps, in seconds.
struct GapHeadways {
  double critical = 0.0;        ///< the least that a car's driver takes before one who has priority
  double follow_up = 0.0;       ///< between cars that take one gap; 0 where there is no such sign
  double heavy_critical = 0.0;  ///< what a heavy vehicle adds to each
  double heavy_follow_up = 0.0;
};

struct LinkGeometry {
  Path path;
  Point ahead;   ///< the direction of its lane in
  Point onward;  ///< and of its lane out
  int leg = 0;   ///< that it comes from
  Rank rank = Rank::through;
  double setback = 0.0;        ///< m before the line at which its lane stops, clear of long vehicles that turn
  double waiting_point = 0.0;  ///< the position at which it gives way; 0 for the line
  bool turns_on_red = false;
  GapHeadways headways;
  double lead_in = 0.0;  ///< m from its stop line to the junction's edge, where a crossing lies between them

  /// The position at which a driver who is held at the line stands.
  double stopping_place() const { return -setback - stop_line_gap; }
};

struct Body {
  double length = 0.0;  ///< m
  double width = 0.0;   ///< m
};

/// Beyond either end the path goes on along its lane.
Point point_along(const LinkGeometry& link, double position);

/// Anticlockwise.
Polygon outline_at(const LinkGeometry& link, const Body& body, double position);

struct JunctionGeometry {
  std::vector<LinkGeometry> links;
  std::vector<Body> bodies;
  double narrowest_lane = 0.0;  ///< m
};

/// One of the geometry's bodies on one of its links.
struct BodyOnLink {
  int link = 0;
  int body = 0;
};

/// With one vehicle at the position `at`, another touches it anywhere from `first` to `last`.
struct Contact {
  double at = 0.0;
  double first = 0.0;
  double last = 0.0;
};

/// By rising `at`; empty for two that can never touch.
using ConflictArea = std::vector<Contact>;

/// Sweeps bodies along their paths as SUMO moves them, with both bumpers on the path. Each pair is worked out once.
class ConflictAreas {
 public:
  /// m between the positions that are tried.
  static constexpr double spacing = 0.5;

  /// The geometry must outlive it.
  explicit ConflictAreas(const JunctionGeometry& geometry);

  const ConflictArea& between(BodyOnLink own, BodyOnLink other);

  /// The position past which it can touch only those in its own lane.
  double end_of(BodyOnLink vehicle) const;

 private:
  struct Footprint {
    double at = 0.0;
    Point centre;
    double radius = 0.0;  ///< m, of a circle round it
    Polygon outline;
  };

  std::size_t index_of(BodyOnLink vehicle) const { return vehicle.link * geometry_.bodies.size() + vehicle.body; }
  const std::vector<Footprint>& footprints(BodyOnLink vehicle);

  const JunctionGeometry& geometry_;
  double longest_ = 0.0;         ///< m, of the bodies
  std::vector<double> lengths_;  ///< m, by link
  std::vector<std::vector<Footprint>> footprints_;
  std::vector<std::optional<ConflictArea>> areas_;
};

}  // namespace lanefree::signals
