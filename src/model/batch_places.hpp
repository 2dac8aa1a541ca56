#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "model/road.hpp"

namespace lanefree {

/// What the ways of laying out a batch share: where a vehicle can stand, and which type comes next.
/// Nothing here depends on how the road is turned or which side traffic keeps to.
class BatchPlaces {
 public:
  BatchPlaces(const Scenario& scenario, const Batch& batch);

  const Batch& batch() const { return batch_; }
  const Road& road() const { return road_; }
  const VehicleType& type(const std::string& name) const { return scenario_.types.at(name); }
  Random& route_random() { return route_random_; }

  /// The leg so many places from the first, in the direction that kerb-side turns go.
  int leg_in_turn(int place) const;

  /// Metres between rows, bumper to bumper, with room for `safety.time_gap`.
  double row_gap() const;

  /// Metres from the centre beyond which no one starts on a leg.
  double farthest_start(int leg) const;

  /// `distance` is from the junction's centre. `outer` is for the half of the lane nearer the kerb, not its middle.
  Pose start(int leg, int lane, double distance, bool outer) const;
  Pose goal(int leg, int lane, double distance, bool outer) const;

  /// The type that lags its share most, give or take chance. Given a depth, one no longer that can join a second file;
  /// empty if there is none.
  std::string draw_type(std::optional<double> depth);

  std::string next_id(int leg);

  bool on_road(const Vehicle& vehicle) const;
  bool apart(const Vehicle& a, const Vehicle& b) const;

  /// The vehicle in the inner half of its lanes, unless it is too wide for that.
  Vehicle moved_in(const Vehicle& vehicle, int from, int to) const;

  bool fits_abreast(const std::string& name, int leg) const;

 private:
  Point inward_shift(const Pose& pose, int leg) const;
  Pose in_file(Pose pose, int leg, bool outer) const;

  const Scenario& scenario_;
  const Batch& batch_;
  Road road_;
  std::vector<Polygon> kerbs_;
  std::map<std::string, double> type_shares_;
  Random route_random_;
  Random type_random_;
  std::map<std::string, int> type_counts_;
  int types_drawn_ = 0;
  std::map<int, int> leg_counts_;
};

inline constexpr double layout_rounding = 1e-9;  // m

}  // namespace lanefree
