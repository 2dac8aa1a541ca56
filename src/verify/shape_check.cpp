#include "verify/shape_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/wording.hpp"
#include "model/limits.hpp"
#include "verify/motion.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {
namespace {

/// Empty for sound times and controls, wherever they start and end.
std::string grid_flaw(const Track& track) {
  const std::vector<double>& times = track.times;
  if (times.size() > limits::knots) {
    return fmt::format("has {} times, and at most {} are allowed", times.size(), limits::knots);
  }
  if (times.size() != track.controls.size() + 1 || track.controls.empty()) {
    return fmt::format("has {} times and {} controls; it needs two times or more, and one control between each two",
                       times.size(), track.controls.size());
  }
  for (std::size_t k = 0; k < track.controls.size(); ++k) {
    const Control control = track.controls[k];
    if (!(times[k + 1] > times[k]))
      return fmt::format("its times must rise, but {} follows {}", times[k + 1], times[k]);
    if (!std::isfinite(control.acceleration) || !std::isfinite(control.steering)) {
      return fmt::format("its control at {:.3f} s is [{}, {}], which is not finite", times[k], control.acceleration,
                         control.steering);
    }
  }
  return "";
}

std::string batch_track_flaw(const Track& track, double crossing_time) {
  if (std::string flaw = grid_flaw(track); !flaw.empty()) return flaw;
  if (track.times.front() != 0) return fmt::format("its times start at {} s, not at 0", track.times.front());
  if (std::abs(track.times.back() - crossing_time) < tolerance::end_time) return "";
  return fmt::format("its times end at {} s, not at the crossing time of {} s", track.times.back(), crossing_time);
}

std::string entry_flaw(const Track& track) {
  if (track.states.empty()) return "needs states[0], its state at entry, as six numbers";
  const State& state = track.states.front();
  constexpr double most_heading = 1000.0;  // rad
  const bool placed = std::abs(state.x) <= 2 * limits::coordinate && std::abs(state.y) <= 2 * limits::coordinate &&
                      std::abs(state.heading) <= most_heading;
  if (placed && drivable(state)) return "";
  return fmt::format("its state at entry is [{}, {}, {}, {}, {}, {}], from which it cannot be driven", state.yaw_rate,
                     state.sideslip, state.speed, state.x, state.y, state.heading);
}

std::vector<Fault> crossing_time_faults(const Plan& plan, double longest) {
  if (plan.crossing_time > 0 && plan.crossing_time <= longest) return {};
  return {{.message =
               fmt::format("crossing_time is {} s; it must be above 0 and at most {} s", plan.crossing_time, longest)}};
}

std::vector<Fault> step_count_faults(std::size_t steps, std::size_t most) {
  if (steps <= most) return {};
  return {{.message = fmt::format("the plan needs {} integration steps, and at most {} can be checked", steps, most)}};
}

}  // namespace

Fault shape_fault(const std::string& id, std::string_view reason) {
  return {.kind = Fault::Kind::shape, .vehicles = {id}, .message = fmt::format("{}: {}", excerpt(id), reason)};
}

MatchedTracks match_tracks(const Scenario& scenario, const Plan& plan) {
  MatchedTracks matched{std::vector<const Track*>(scenario.vehicles.size()),
                        crossing_time_faults(plan, limits::crossing_time)};
  std::vector<Fault>& faults = matched.faults;
  if (!faults.empty()) return matched;
  std::map<std::string_view, std::size_t> places;
  for (const Vehicle& vehicle : scenario.vehicles) places.emplace(vehicle.id, places.size());
  for (const Track& track : plan.vehicles) {
    const auto place = places.find(track.id);
    std::string flaw = "is in the plan but not in the scenario";
    if (place != places.end()) {
      const Track*& slot = matched.tracks[place->second];
      flaw = slot == nullptr ? batch_track_flaw(track, plan.crossing_time) : "is in the plan more than once";
      slot = &track;
    }
    if (!flaw.empty() && faults.size() < limits::faults) faults.push_back(shape_fault(track.id, flaw));
  }
  for (std::size_t i = 0; i < matched.tracks.size(); ++i) {
    if (matched.tracks[i] == nullptr)
      faults.push_back(shape_fault(scenario.vehicles[i].id, "is missing from the plan"));
  }
  if (!faults.empty()) return matched;
  std::size_t steps = 0;
  for (std::size_t i = 0; i < matched.tracks.size(); ++i) {
    const Vehicle& vehicle = scenario.vehicles[i];
    steps += sample_count(dynamics_of(scenario, vehicle), vehicle.speed, *matched.tracks[i]);
  }
  faults = step_count_faults(steps, limits::steps_at_once);
  return matched;
}

bool is_flow(const Scenario& scenario, const Plan& plan) {
  const std::vector<Track>& tracks = plan.vehicles;
  if (std::ranges::all_of(tracks, [](const Track& track) { return track.type.empty(); })) return false;
  const auto starts_later = [](const Track& track) { return !track.times.empty() && track.times.front() > 0; };
  std::set<std::string_view> ids;
  for (const Vehicle& vehicle : scenario.vehicles) ids.insert(vehicle.id);
  return std::ranges::any_of(tracks, starts_later) ||
         std::ranges::none_of(tracks, [&](const Track& track) { return ids.contains(track.id); });
}

std::string flow_track_flaw(const Scenario& scenario, const Track& track) {
  const auto unprintable = [](unsigned char letter) { return letter < ' ' || letter == 0x7f; };
  if (track.id.size() > limits::name_bytes || std::ranges::any_of(track.id, unprintable)) {
    return fmt::format("its id must be one line of at most {} bytes", limits::name_bytes);
  }
  if (track.type.empty()) return "names no type, as every vehicle of a flow must";
  if (!scenario.types.contains(track.type)) return fmt::format("the scenario has no [types.{}]", excerpt(track.type));
  if (std::string flaw = grid_flaw(track); !flaw.empty()) return flaw;
  const double entry = track.times.front();
  const double exit = track.times.back();
  if (!(entry >= 0 && exit <= limits::flow_time && exit - entry <= limits::crossing_time)) {
    return fmt::format("its times run from {} to {} s; they must lie from 0 to {} s, and span at most {} s", entry,
                       exit, limits::flow_time, limits::crossing_time);
  }
  return entry_flaw(track);
}

MatchedTracks order_tracks(const Scenario& scenario, const Plan& plan) {
  MatchedTracks ordered{{}, crossing_time_faults(plan, limits::flow_time)};
  std::set<std::string_view> ids;
  std::size_t steps = 0;
  for (const Track& track : plan.vehicles) {
    if (ordered.faults.size() == limits::faults) break;
    const std::string flaw =
        ids.insert(track.id).second ? flow_track_flaw(scenario, track) : "is in the plan more than once";
    if (!flaw.empty()) {
      ordered.faults.push_back(shape_fault(track.id, flaw));
      continue;
    }
    steps += sample_count({scenario.types.at(track.type)}, track.states.front().speed, track);
    ordered.tracks.push_back(&track);
  }
  if (ordered.faults.empty()) ordered.faults = step_count_faults(steps, limits::flow_steps);
  std::ranges::sort(ordered.tracks, [](const Track* a, const Track* b) {
    return a->times.front() != b->times.front() ? a->times.front() < b->times.front() : a->id < b->id;
  });
  return ordered;
}

}  // namespace lanefree::verifier
