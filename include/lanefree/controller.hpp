#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lanefree/plan.hpp"
#include "lanefree/scenario.hpp"

// Your own control of the junction. Give it to `run_flow` in FlowOptions::user_controls.
namespace lanefree {

/// Seconds from one observation to the next. A command holds for that long.
inline constexpr double controller_step = 0.1;

enum class RoadUserKind { automated, human, pedestrian };

/// Someone inside the controlled zone, which is the whole of the legs.
struct RoadUser {
  int id = 0;
  RoadUserKind kind = RoadUserKind::automated;
  std::string type;  ///< in Scenario::types
  Movement movement;
  int from_lane = 0;  ///< from 0 at the kerb, like `to_lane`
  int to_lane = 0;
  State state;
  double distance = 0.0;      ///< m along its lane path, from where it entered
  double to_stop_line = 0.0;  ///< m until its nose is there; negative beyond
  Control lane_control;       ///< keeps it on its lane path, as fast as its limits and the road's allow
};

/// The first vehicle outside one incoming lane, which could enter now. The times are those of its lane path at full
/// speed.
struct EntryRequest {
  int id = 0;  ///< ids rise in the order of arrival
  std::string type;
  Movement movement;
  int from_lane = 0;
  int to_lane = 0;
  int queue = 0;                  ///< vehicles outside its lane, itself included
  double waited = 0.0;            ///< s
  double reaches_junction = 0.0;  ///< s on the run's clock, when its nose would pass the stop line
  double clears_junction = 0.0;   ///< s, when its tail would pass the far one
  double leaves = 0.0;            ///< s

  /// Those granted earlier that it would come too near, if all kept to their lane paths at full speed.
  std::vector<int> conflicts;
};

struct Observation {
  double time = 0.0;                  ///< s
  std::vector<RoadUser> inside;       ///< in order of entry
  std::vector<EntryRequest> waiting;  ///< longest waiting first; none whose way a crossing has been reserved across
  std::vector<Point> pedestrians;     ///< where those on the crossings are
};

/// Decides who enters when. A vehicle that is granted entry follows its lane path at full speed.
class EntryController {
 public:
  virtual ~EntryController() = default;

  /// Asked at each step for each waiting vehicle in turn. Request and observation allow for the grants made before.
  virtual bool grant(const EntryRequest& request, const Observation& observation) = 0;
};

/// Also drives the vehicles, anywhere on the road. Each must leave in a lane of its movement's exit, along the road.
class MotionController : public EntryController {
 public:
  /// One control for each of `observation.inside`, after the step's grants.
  virtual std::vector<Control> command(const Observation& observation) = 0;
};

struct UserControl {
  std::string name;  ///< in results: letters, digits, "-" and "_"

  /// Makes the controller of one run. Several runs go on at once, each on a thread of its own.
  std::function<std::unique_ptr<EntryController>(const Scenario& scenario, std::uint64_t seed)> make;

  /// Seconds of wall time after which one call counts as a stall. Its thread is then left to itself.
  double time_limit = 10.0;
};

}  // namespace lanefree
