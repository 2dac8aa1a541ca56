#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "signal/flow.hpp"
#include "signal/sumo/job.hpp"

namespace lanefree::signals {

/// Builds a flow's stream, and the routes file that it refers to.
class StreamBuilder {
 public:
  /// How a type, by its name, can take a movement.
  using LaneChoices = std::function<std::vector<sumo::LaneChoice>(int movement, const std::string& type)>;

  /// The scenario must outlive it.
  explicit StreamBuilder(const Scenario& scenario) : scenario_(scenario) {}

  /// With drivers over the whole of their spread, for lanes with each of the geometry's setbacks.
  void add_type(const std::string& name, const Driver& driver, const JunctionGeometry& geometry);

  /// Its id is the link's number.
  void add_route(int link, const std::vector<std::string>& edges);

  /// Makes the road before the gates long enough for a type, at its top speed there, to stop, and for drivers at the
  /// junction to see it `warning` seconds away.
  void make_room(const VehicleType& type, double warning = 0.0);

  /// m of that road.
  double feeder() const { return stream_.feeder; }

  /// Sets the job's stream, routes and recording. Throws InputError for an arrival that is wider than its lanes.
  void fill(sumo::Job& job, const Road& road, const SimulatedFlowRequest& request, const LaneChoices& lane_choices,
            Random random);

 private:
  const Scenario& scenario_;
  sumo::Stream stream_;
  std::string routes_;
  std::map<std::string, int> first_kind_;
};

}  // namespace lanefree::signals
