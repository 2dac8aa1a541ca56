#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/files.hpp"
#include "lanefree/verify.hpp"
#include "results/statistics.hpp"
#include "sim/batch_control.hpp"
#include "support/headings.hpp"

namespace lanefree::testing {

/// Three cars, 1.2 m apart, that go 60 m straight on from 10 m/s.
inline Scenario three_abreast() {
  Scenario scenario;
  for (const auto& [id, x] : {std::pair{"A", -3.0}, {"B", 0.0}, {"C", 3.0}}) {
    scenario.vehicles.push_back({.id = id, .start = {x, -30, north}, .speed = 10, .goal = {x, 30, north}});
  }
  return scenario;
}

/// Room for over 100 vehicles.
inline Scenario long_arms() {
  Scenario scenario;
  scenario.intersection.arm_length = 150;
  scenario.batch = Batch{.farthest_start = 150, .journey_length = 180};
  return scenario;
}

/// Takes those cars across at one steady acceleration. In 4 s that is 2.5 m/s², and they end at 20 m/s.
inline Crossing steady_crossing(const Scenario& batch, double seconds) {
  Plan plan{.crossing_time = seconds};
  for (const Vehicle& vehicle : batch.vehicles) {
    const double acceleration = 2 * (60 - vehicle.speed * seconds) / (seconds * seconds);
    plan.vehicles.push_back({.id = vehicle.id, .times = {0, seconds}, .controls = {{acceleration, 0}}});
  }
  Crossing crossing;
  if (const Verdict verdict = verify(batch, plan); verdict.ok) adopt_plan(crossing, plan, verdict.score);
  return crossing;
}

inline Crossing simulated_crossing(std::vector<std::optional<double>> times) {
  return {.figures = figures_of_runs({.crossing_times = std::move(times)}, 1.0)};
}

using Behaviour = std::function<Crossing(const Scenario& batch)>;

/// Every control that it makes behaves as given.
inline BatchFactory fake_controllers(const Behaviour& behaviour) {
  struct Fake : BatchControl {
    explicit Fake(Behaviour given) : act(std::move(given)) {}
    Crossing cross(const Scenario& batch) override { return act(batch); }
    Behaviour act;
  };
  return [behaviour](const std::string&, const std::filesystem::path&) { return std::make_unique<Fake>(behaviour); };
}

/// The bytes of every file under a folder, by relative path.
inline std::map<std::string, std::string> files_in(const std::filesystem::path& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files[entry.path().lexically_relative(folder)] = read_file(entry.path());
  }
  return files;
}

}  // namespace lanefree::testing
