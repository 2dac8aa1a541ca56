#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "signal/logic/controller.hpp"

namespace lanefree::sumo {

/// The id of the one signal in a job's net.
inline constexpr const char* signal_id = "C";

/// A vehicle of the job's routes, and what to watch it for.
struct Trip {
  std::string id;
  int link = 0;
  std::string exit_edge;
  double to_arm = 0.0;        ///< m from its departure until it is on the arm; 0 or less if it departs there
  double to_line = 0.0;       ///< m from its departure to the stop line
  double finish = 0.0;        ///< m along the exit edge
  double deceleration = 0.0;  ///< m/s²
  double headway = 0.0;       ///< s of green that it takes at saturation flow
};

/// One simulation, which runs until every trip has finished or nothing moves any more.
struct Job {
  std::string net;     ///< XML
  std::string routes;  ///< XML
  std::vector<Trip> trips;
  signals::Program program;
  int seed = 0;
  int record_every = 0;  ///< steps between samples of motion; 0 for none
};

/// As SUMO has it: the front bumper, and degrees clockwise from north.
struct Sample {
  double x = 0.0;
  double y = 0.0;
  double angle = 0.0;
  double speed = 0.0;  ///< m/s
};

struct TripResult {
  bool entered = false;               ///< the arm
  std::optional<double> line_time;    ///< s
  std::optional<double> finish_time;  ///< s
  int first_sample = 0;
  std::vector<Sample> samples;  ///< while on the arms or between them
};

struct AspectChange {
  double time = 0.0;  ///< s
  signals::Aspects aspects;
};

struct JobResult {
  std::vector<TripResult> trips;
  std::vector<AspectChange> changes;
  double end_time = 0.0;  ///< s
  int collisions = 0;     ///< pairs of vehicles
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

/// The traffic before any trip has moved.
signals::Traffic starting_traffic(const Job& job);

}  // namespace lanefree::sumo
