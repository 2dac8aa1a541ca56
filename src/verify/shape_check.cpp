#include "verify/shape_check.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "base/wording.hpp"
#include "model/limits.hpp"
#include "verify/motion.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {
namespace {

constexpr std::size_t most_samples = 5'000'000;  // about 500 MB

Fault shape_fault(const std::string& id, std::string_view reason) {
  return {.kind = Fault::Kind::shape, .vehicles = {id}, .message = fmt::format("{}: {}", excerpt(id), reason)};
}

/// Empty for a sound track.
std::string track_flaw(const Track& track, double crossing_time) {
  const std::vector<double>& times = track.times;
  if (times.size() != track.controls.size() + 1 || track.controls.empty()) {
    return fmt::format("has {} times and {} controls; it needs two times or more, and one control between each two",
                       times.size(), track.controls.size());
  }
  if (times.front() != 0) return fmt::format("its times start at {} s, not at 0", times.front());
  for (std::size_t k = 0; k < track.controls.size(); ++k) {
    const Control control = track.controls[k];
    if (!(times[k + 1] > times[k]))
      return fmt::format("its times must rise, but {} follows {}", times[k + 1], times[k]);
    if (!std::isfinite(control.acceleration) || !std::isfinite(control.steering)) {
      return fmt::format("its control at {:.3f} s is [{}, {}], which is not finite", times[k], control.acceleration,
                         control.steering);
    }
  }
  if (!(std::abs(times.back() - crossing_time) < tolerance::end_time)) {
    return fmt::format("its times end at {} s, not at the crossing time of {} s", times.back(), crossing_time);
  }
  return "";
}

void check_size(const Scenario& scenario, MatchedTracks& matched) {
  std::size_t samples = 0;
  for (std::size_t i = 0; i < matched.tracks.size(); ++i) {
    const Vehicle& vehicle = scenario.vehicles[i];
    samples += sample_count(dynamics_of(scenario, vehicle), vehicle.speed, *matched.tracks[i]);
  }
  if (samples <= most_samples) return;
  matched.faults.push_back({.message = fmt::format("the plan needs {} integration steps, and at most {} can be checked",
                                                   samples, most_samples)});
}

}  // namespace

MatchedTracks match_tracks(const Scenario& scenario, const Plan& plan) {
  MatchedTracks matched{std::vector<const Track*>(scenario.vehicles.size()), {}};
  std::vector<Fault>& faults = matched.faults;
  if (!(plan.crossing_time > 0 && plan.crossing_time <= limits::crossing_time)) {
    faults.push_back({.message = fmt::format("crossing_time is {} s; it must be above 0 and at most {} s",
                                             plan.crossing_time, limits::crossing_time)});
    return matched;
  }
  std::map<std::string_view, std::size_t> places;
  for (const Vehicle& vehicle : scenario.vehicles) places.emplace(vehicle.id, places.size());
  for (const Track& track : plan.vehicles) {
    const auto place = places.find(track.id);
    std::string flaw = "is in the plan but not in the scenario";
    if (place != places.end()) {
      const Track*& slot = matched.tracks[place->second];
      flaw = slot == nullptr ? track_flaw(track, plan.crossing_time) : "is in the plan more than once";
      slot = &track;
    }
    if (!flaw.empty()) faults.push_back(shape_fault(track.id, flaw));
  }
  for (std::size_t i = 0; i < matched.tracks.size(); ++i) {
    if (matched.tracks[i] == nullptr)
      faults.push_back(shape_fault(scenario.vehicles[i].id, "is missing from the plan"));
  }
  if (faults.empty()) check_size(scenario, matched);
  return matched;
}

}  // namespace lanefree::verifier
