#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/geometry.hpp"

namespace lanefree {

/// One straight road out from the junction.
struct Leg {
  std::string name;        ///< as in "S"; movements and phases refer to it
  std::string street;      ///< for readers; may be empty
  double direction = 0.0;  ///< rad anticlockwise from east, looking out from the junction
  double offset = 0.0;     ///< m that its centre line lies to the left of the junction's centre, looking out
  double setback = 0.0;    ///< m out to its stop line; 0 for as near as the other legs allow
  double length = 50.0;    ///< m from the stop line to the far end
  int lanes_in = 1;        ///< 0 for a one-way leg, like `lanes_out`
  int lanes_out = 1;
  double lane_width = 5.0;   ///< m
  double median = 0.0;       ///< m, the width of a raised strip along the centre line
  double kerb_radius = 0.0;  ///< m, of the corner between this leg and the next one anticlockwise
  double speed_limit = std::numeric_limits<double>::infinity();  ///< m/s
  bool operator==(const Leg&) const = default;
};

/// From one leg to another, by their names.
struct Way {
  std::string from;
  std::string to;
  bool operator==(const Way&) const = default;
};

/// The traffic engineer's name for it.
using Movement = Way;

/// From one lane to another. Lanes count from 0 at the kerb.
struct Connection {
  Way way;
  int from_lane = 0;
  int to_lane = 0;
  bool operator==(const Connection&) const = default;
};

/// What an actuated signal gives a phase that has no traffic: nothing, its minimum green, or its maximum.
enum class Recall { none, minimum, maximum };

/// One phase of a signal. With no barriers, the phases run one after another.
struct Phase {
  std::vector<Way> green;
  std::vector<Way> give_way;  ///< may go, after yielding to those in `green`

  /// The junction's own timings, in seconds. Every phase has a `green_time`, or none has.
  std::optional<double> green_time;
  std::optional<double> yellow;  ///< none for the one in SignalSettings, like the next three
  std::optional<double> all_red;
  std::optional<double> min_green;
  std::optional<double> passage_time;  ///< for which each detected vehicle extends an actuated green
  std::optional<double> max_green;     ///< of an actuated signal; none for `green_time`
  Recall recall = Recall::none;

  /// Phases with one barrier number, from 1, lie between the same two barriers. There each ring runs its own in order,
  /// beside the other rings. Every phase has a barrier number, or all have 0.
  int barrier = 0;
  int ring = 1;
  bool operator==(const Phase&) const = default;
};

/// Without `legs`, the plain cross: four kerb blocks, with arms that are open at their far ends.
struct Intersection {
  double arm_length = 50.0;  ///< m from the edge of the plain cross's central square
  double lane_width = 5.0;   ///< m, of the plain cross
  int lanes = 1;             ///< each way, of the plain cross
  bool left_hand = false;    ///< traffic keeps left
  double kerb_radius = 0.0;  ///< m, of the plain cross's corners

  std::vector<Leg> legs;                ///< three to six, in any order
  std::vector<Point> outline;           ///< the paved area between the legs, convex or not; empty to work it out
  std::vector<Way> banned;              ///< turns that no one may make
  std::vector<Connection> connections;  ///< empty for the usual ones
  std::vector<Phase> phases;            ///< empty to derive them from the movements
  std::vector<Way> turn_on_red;         ///< turns to the kerb's side that may go on red, after stopping and giving way
  bool operator==(const Intersection&) const = default;
};

}  // namespace lanefree
