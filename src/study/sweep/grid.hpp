#pragma once

#include <string>
#include <vector>

#include "lanefree/sweep.hpp"

namespace lanefree {

inline constexpr int most_grid_points = 10000;

/// Varying this key holds N fixed, at each of its values.
inline constexpr std::string_view batch_size_key = "batch.vehicles";

/// Throws InputError for an unknown or repeated key, a repeated value, or a grid of absurd size.
void check_axes(const Scenario& scenario, const std::vector<Axis>& axes);

bool varies(const std::vector<Axis>& axes, std::string_view key);

int grid_size(const std::vector<Axis>& axes);

/// One value for each axis.
std::vector<double> values_at(const std::vector<Axis>& axes, int index);

/// "types.car.max_speed=20, batch.speed=5".
std::string describe_values(const std::vector<Axis>& axes, const std::vector<double>& values);

/// The study at one point of a grid.
struct PointStudy {
  Scenario scenario;
  StudyOptions options;
  std::optional<FlowOptions> flow;  ///< in place of the batch study

  /// Stands for all that the point's results depend on, this program's release and SUMO's included.
  std::string fingerprint(const std::string& sumo_release) const;
};

/// Throws InputError where the values make no valid scenario. The study options are resolved.
PointStudy study_at(const Scenario& scenario, const SweepOptions& options, int index);

}  // namespace lanefree
