#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lanefree/scenario.hpp"

namespace lanefree {

/// As the driver sees it, whichever side traffic keeps to.
enum class Turn { back, right, through, left };

/// A way across that is allowed. Legs are indices into Road::legs.
struct RoadMovement {
  int from = 0;
  int to = 0;
  Turn turn = Turn::through;
  std::string name;  ///< unique: "NBL" where compass names fit, else as in "A-C"
};

/// A movement from one lane to another. Lanes count from 0 at the kerb.
struct RoadLink {
  int movement = 0;
  int from_lane = 0;
  int to_lane = 0;
  bool operator==(const RoadLink&) const = default;
};

/// A place on a leg.
struct LegPlace {
  int leg = 0;
  double distance = 0.0;  ///< m out from the stop line
};

/// An intersection, worked out. The plain cross has the legs S, E, N and W.
class Road {
 public:
  /// Throws InputError for a shape that makes no sense.
  explicit Road(const Intersection& intersection);

  /// Anticlockwise, each with its setback.
  const std::vector<Leg>& legs() const { return legs_; }
  const std::vector<RoadMovement>& movements() const { return movements_; }

  /// At least one for each movement.
  const std::vector<RoadLink>& links() const { return links_; }

  bool left_hand() const { return left_hand_; }

  std::optional<int> find_leg(const std::string& name) const;
  std::optional<int> find_movement(int from, int to) const;
  std::optional<int> find_movement(const Way& way) const;
  Way way_of(int movement) const;

  /// The middle of a lane, `distance` metres out from the stop line, facing the way traffic drives.
  Pose incoming(int leg, int lane, double distance) const;
  Pose outgoing(int leg, int lane, double distance) const;

  /// None between the legs or off the road. A leg goes on past its far end.
  std::optional<LegPlace> place_of(Point point) const;

 private:
  bool left_hand_;
  std::vector<Leg> legs_;
  std::vector<RoadMovement> movements_;
  std::vector<RoadLink> links_;
};

/// Everything that no vehicle may touch, each convex and anticlockwise: the obstacles in order, then what lies beside
/// and between the legs. That reaches so far out that a leg's far end is open but leads nowhere else.
std::vector<Polygon> kerbs(const Scenario& scenario);

}  // namespace lanefree
