#pragma once

namespace lanefree {

/// How the signals are timed and simulated. docs/signals.md says how much each setting matters.
struct SignalSettings {
  double yellow = 3.0;     ///< s; held longer for a vehicle that could not stop
  double all_red = 1.0;    ///< s
  double min_green = 5.0;  ///< s

  double min_cycle = 0.0;            ///< s, Webster's; minimum greens and clearances always fit
  double max_cycle = 120.0;          ///< s, Webster's; `min_cycle` wins where they disagree
  double max_flow_ratio = 0.85;      ///< the cap on Webster's Y
  double opposed_left_factor = 3.0;  ///< in a batch, unopposed left turns that Webster counts for one that gives way

  double pressure_interval = 15.0;  ///< s of green between max-pressure's decisions

  bool gap_out = true;        ///< end a green, after its minimum, once no vehicle is left for it
  bool split_phases = false;  ///< give each arm its own green, not opposite arms together
  bool random_start = false;  ///< meet the signal at a random moment, not as the busiest phase turns green

  double step = 0.2;      ///< s, SUMO's
  int replications = 10;  ///< seeded runs of each batch

  double passage_time = 2.0;      ///< s for which each detected vehicle extends an actuated green
  double detector_length = 15.0;  ///< m before each stop line in which an actuated signal detects vehicles

  double least_lane_width = 3.0;  ///< m, of a lane that `best-signal` paints
  bool operator==(const SignalSettings&) const = default;
};

/// How one kind of driver behaves in SUMO's Krauss model. The defaults are a human's.
struct Driver {
  double time_gap = 0.0;        ///< s, kept to the vehicle ahead; 0 for the capacity manual's base saturation flow
  double standstill_gap = 2.0;  ///< m, kept to the vehicle ahead in a queue
  double start_delay = 0.5;     ///< s before moving off from a stop
  double junction_gap = 1.0;    ///< s, left ahead of traffic that has priority
  double imperfection = 0.5;    ///< SUMO's sigma: random dawdling, from 0 to 1
  double spread = 0.3;          ///< each driver's three times are scaled by a draw from 1 ± this

  /// veh/h/lane. Above 0, `time_gap` is replaced by the one at which a queue of cars discharges at this rate.
  double saturation_flow = 0.0;
  bool operator==(const Driver&) const = default;
};

struct Drivers {
  Driver human;
  Driver automated{.time_gap = 0.5,
                   .standstill_gap = 1.0,
                   .start_delay = 0.0,
                   .junction_gap = 0.5,
                   .imperfection = 0.0,
                   .spread = 0.0};
  bool operator==(const Drivers&) const = default;
};

}  // namespace lanefree
