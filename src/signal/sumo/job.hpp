#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "model/flow_run.hpp"
#include "signal/logic/body_watch.hpp"
#include "signal/logic/controller.hpp"
#include "signal/logic/queues.hpp"
#include "signal/logic/road_user.hpp"

namespace lanefree::sumo {

/// The id of the one junction in a job's net, and of its signal.
inline constexpr const char* signal_id = "C";

/// A vehicle in SUMO, and what to watch it for.
struct Trip {
  std::string id;
  int link = 0;
  std::string exit_edge;
  double to_arm = 0.0;      ///< m from its departure until it is on the arm; 0 or less if it departs there
  double to_line = 0.0;     ///< m from its departure to the stop line
  double finish = 0.0;      ///< m along the exit edge
  double headway = 0.0;     ///< s of green that it takes at saturation flow
  double exit_speed = 0.0;  ///< m/s, its top speed past the stop line
  signals::Performance performance;
};

/// A body with one driver. The job's routes have a vehicle type for it at each setback.
struct Kind {
  std::string id;
  Driver driver;
};

/// The id of a kind's vehicle type, in a lane with a setback of whole metres.
std::string type_id(const Kind& kind, double setback);

/// How a type of vehicle takes one link. Positions are the front bumper's, in metres along an edge.
struct LaneChoice {
  Trip trip;  ///< with no id or driver, as if it departed at `gate`
  std::string route;
  int lane = 0;
  double gate = 0.0;     ///< where its centre is at the leg's far end
  double removal = 0.0;  ///< where it leaves the simulation
  double speed_factor = 1.0;
  double time_gap_scale = 1.0;
  double equivalent = 1.0;  ///< vehicles that it counts for with a driver who picks a lane
};

/// An arrival of a stream.
struct Due {
  double time = 0.0;  ///< s at which it would reach its gate
  int choice = 0;     ///< in Stream::choices
  int kind = 0;       ///< in Stream::kinds
};

/// Continuous arrivals, which are put into SUMO only as there is room for them.
struct Stream {
  std::vector<Kind> kinds;
  std::vector<std::vector<LaneChoice>> choices;  ///< each for one movement and type, with one for each of its lanes
  std::vector<Due> arrivals;                     ///< in order of time
  double feeder = 0.0;                           ///< m of road before each gate
  double duration = 0.0;                         ///< s; no vehicle passes its gate after it
};

/// Those who cross on foot during a stream.
struct People {
  std::vector<Crosswalk> crosswalks;
  std::vector<Pedestrian> arrivals;  ///< in order of time
  RoadUserKind drivers = RoadUserKind::human;
  double margin = 0.0;         ///< m that those keep from them
  bool keeps_motions = false;  ///< of everyone, over the whole run
};

/// Samples of motion, by SUMO's steps.
struct Recording {
  int every = 0;  ///< 0 for none
  int first = 0;
  int last = 1 << 30;
  bool operator==(const Recording&) const = default;
};

/// One simulation, which runs until every vehicle that entered has finished and everyone has crossed, or until
/// gridlock.
struct Job {
  std::string net;          ///< XML
  std::string routes;       ///< XML
  std::vector<Trip> trips;  ///< of a batch, whose vehicles are in `routes`
  Stream stream;            ///< instead, where the program is continuous
  signals::Program program;
  signals::JunctionGeometry geometry;
  int seed = 0;
  Recording recording;
  People people;
};

/// As SUMO has it: the front bumper, and degrees clockwise from north.
struct Sample {
  double x = 0.0;
  double y = 0.0;
  double angle = 0.0;
  double speed = 0.0;  ///< m/s
};

/// Headings run on from `last_heading` without a jump, as a plan's do.
Pose centre_pose(const Sample& sample, double length, double last_heading);

struct TripResult {
  std::optional<double> entry_time;   ///< s, onto the arm
  std::optional<double> line_time;    ///< s
  std::optional<double> finish_time;  ///< s
  double line_speed = 0.0;            ///< m/s
  int first_sample = 0;
  std::vector<Sample> samples;  ///< while on the arms or between them
};

struct AspectChange {
  double time = 0.0;  ///< s
  signals::Aspects aspects;
};

/// A body at each of SUMO's steps: its centre's x and y, its heading and its speed.
struct Motion {
  int first_step = 0;
  std::vector<std::array<double, 4>> states;
};

struct PeopleResult {
  std::vector<Passage> walks;                    ///< by person: when they stepped off, and reached the far kerb
  std::vector<std::vector<LightChange>> lights;  ///< by crosswalk; each is empty without a signal
  signals::BodyFindings findings;
  std::vector<Motion> people;    ///< on the road; empty unless the job records, or keeps motions
  std::vector<Motion> vehicles;  ///< between their gates; empty unless it keeps motions
};

struct JobResult {
  std::vector<TripResult> trips;      ///< by trip, or by arrival
  std::vector<AspectChange> changes;  ///< the signal's; none at an all-way stop
  std::vector<AspectChange> shown;    ///< in a batch, what SUMO showed at each line and waiting point
  double end_time = 0.0;              ///< s
  int collisions = 0;                 ///< pairs of vehicles
  bool gridlock = false;
  PeopleResult people;
};

/// Seconds until the last trip finished; none in gridlock.
std::optional<double> crossing_time(const JobResult& result);

std::string encode(const Job& job);
std::string encode(const JobResult& result);
Job decode_job(const std::string& bytes);
JobResult decode_result(const std::string& bytes);

/// SUMO's options for a job, but for its files: names without dashes, and values.
std::vector<std::pair<std::string, std::string>> options_of(const Job& job);

/// Aspects as SUMO spells them.
std::string state_of(const signals::Aspects& aspects);

/// The ASCII letters and digits of a name. SUMO forbids many other characters in an id.
std::string plain_part(std::string name);

/// The queues before any trip has moved.
signals::Queues starting_queues(const Job& job);

}  // namespace lanefree::sumo
