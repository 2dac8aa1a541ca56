#pragma once

namespace lanefree {

/// How the signals are timed and simulated.
struct SignalSettings {
  double min_green = 5.0;  ///< s
  int replications = 10;   ///< seeded runs of each batch
  bool operator==(const SignalSettings&) const = default;
};

/// How one kind of driver behaves in SUMO.
struct Driver {
  double time_gap = 1.0;  ///< s, kept to the vehicle ahead
  bool operator==(const Driver&) const = default;
};

struct Drivers {
  Driver human;
  Driver automated{.time_gap = 0.5};
  bool operator==(const Drivers&) const = default;
};

}  // namespace lanefree
