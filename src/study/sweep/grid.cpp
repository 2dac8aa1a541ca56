#include "study/sweep/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/scenario_text.hpp"
#include "lanefree/error.hpp"
#include "lanefree/version.hpp"
#include "model/batches.hpp"
#include "model/check.hpp"
#include "model/field.hpp"
#include "results/digest.hpp"
#include "study/batch/settings.hpp"
#include "study/sweep/flow_points.hpp"
#include "study/sweep/levels.hpp"

namespace lanefree {
namespace {

void check_grid_size(const std::vector<Axis>& axes) {
  double points = 1.0;
  std::vector<std::size_t> lengths;
  for (const Axis& axis : axes) {
    points *= axis.values.size();
    lengths.push_back(axis.values.size());
  }
  if (points <= most_grid_points) return;
  const std::string factors = axes.size() > 1 ? fmt::format(" ({})", fmt::join(lengths, " × ")) : "";
  throw InputError(fmt::format("the grid has {:.15g} points{}, and the limit is {}; use fewer values or keys", points,
                               factors, most_grid_points));
}

void check_values(const Axis& axis) {
  std::set<double> seen;
  for (const double value : axis.values) {
    if (!(value > -INFINITY)) throw InputError(fmt::format("{}: no key takes the value {}", axis.keys.front(), value));
    if (!seen.insert(value).second) throw InputError(fmt::format("{}: {} is given twice", axis.keys.front(), value));
  }
}

}  // namespace

void check_axes(const Scenario& scenario, const std::vector<Axis>& axes) {
  if (axes.empty()) {
    throw InputError("nothing is varied; give a key and its values, as in --vary types.car.max_speed=15,20,25");
  }
  check_grid_size(axes);
  Scenario scratch = scenario;
  std::set<std::string> keys;
  for (const Axis& axis : axes) {
    if (axis.keys.empty() || axis.values.empty()) throw InputError("every axis needs a key and at least one value");
    for (const std::string& key : axis.keys) {
      find_field(scratch, key);
      if (!keys.insert(key).second)
        throw InputError(fmt::format("{} is varied twice; give all its values at once", key));
    }
    check_values(axis);
  }
}

bool varies(const std::vector<Axis>& axes, std::string_view key) {
  return std::ranges::any_of(axes, [&](const Axis& axis) { return std::ranges::count(axis.keys, key) > 0; });
}

int grid_size(const std::vector<Axis>& axes) {
  int size = 1;
  for (const Axis& axis : axes) size *= axis.values.size();
  return size;
}

std::vector<double> values_at(const std::vector<Axis>& axes, int index) {
  std::vector<double> values(axes.size());
  for (std::size_t k = axes.size(); k-- > 0; index /= axes[k].values.size()) {
    values[k] = axes[k].values[index % axes[k].values.size()];
  }
  return values;
}

std::string describe_values(const std::vector<Axis>& axes, const std::vector<double>& values) {
  std::vector<std::string> parts(axes.size());
  for (std::size_t k = 0; k < axes.size(); ++k) parts[k] = fmt::format("{}={}", axes[k].keys.front(), values[k]);
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string PointStudy::fingerprint(const std::string& sumo_release) const {
  return digest(fmt::format("{} {}\n{}\n{}\n{} {} {}\n{}", version(), sumo_release, fmt::join(options.controls, " "),
                            fmt::join(options.batch_sizes, " "), solver_name(options.solver), options.effort,
                            options.seed, scenario_toml(scenario)) +
                (flow ? json_line(flow_options_json(*flow)) : ""));
}

PointStudy study_at(const Scenario& scenario, const SweepOptions& options, int index) {
  PointStudy study{scenario, options.study, options.flow};
  std::optional<Batch>& batch = study.scenario.batch;
  if (batch) batch->vehicles = 1;  // the study chooses the size, so the scenario's own need not fit at this point
  const std::vector<double> values = values_at(options.axes, index);
  for (std::size_t k = 0; k < values.size(); ++k) {
    for (const std::string& key : options.axes[k].keys) set_field(find_field(study.scenario, key), key, values[k]);
  }
  if (study.flow) {
    study.flow->controls = own_controls(options.axes, index, study.flow->controls);
    check_settings(study.scenario);
    return study;
  }
  if (batch && varies(options.axes, batch_size_key)) {
    study.options.batch_sizes = {batch->vehicles};
    study.options = resolve_options(std::move(study.options), study.scenario);  // for the limit on a batch's size
  }
  study.scenario = resolved(std::move(study.scenario));
  sizes_that_fit(study.scenario, study.options.batch_sizes);
  return study;
}

}  // namespace lanefree
