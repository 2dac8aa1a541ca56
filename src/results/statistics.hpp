#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/sweep.hpp"

namespace lanefree {

/// Student's 95% interval for the mean of two or more samples.
Interval mean_interval(const std::vector<double>& samples);

/// A batch's figures from the runs that finished, provided that more than half did: past that point the few that got
/// through would flatter the control. The interval is cut off at `least_time`, which no crossing can beat.
BatchResult figures_of_runs(Runs runs, double least_time);

struct RunTotals {
  int runs = 0;
  int gridlocks = 0;
  int collisions = 0;
  int contacts = 0;  ///< as driven, under errors or among people

  void add(const RunTotals& more) {
    runs += more.runs;
    gridlocks += more.gridlocks;
    collisions += more.collisions;
    contacts += more.contacts;
  }
  void add(const BatchResult& figures);
  void add(const std::vector<BatchResult>& points);
};

/// Each control's highest capacity over a sweep, by name, for normalising. A control with none is left out.
std::map<std::string, double> highest_capacities(const std::vector<SweepPoint>& points);

/// Capacity over the control's highest.
std::optional<double> normalised_capacity(const ControlResult& control, const std::map<std::string, double>& highest);

}  // namespace lanefree
