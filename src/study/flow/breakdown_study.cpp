#include "study/flow/breakdown_study.hpp"

#include <fmt/format.h>

#include <array>

#include "base/counted.hpp"
#include "study/flow/ride.hpp"

namespace lanefree::flow {
namespace {

constexpr std::array breakdown_loads = {0.3, 0.6, 0.9};  // of capacity
constexpr RunSize breakdown_size{200.0, 90.0, 0.0};
constexpr double breakdown_run_on = 30.0;  // s, so that the last vehicle to stop has traffic behind it

BreakdownResult breakdowns_in(const Site& site, const Run& run) {
  std::vector<double> speeds;
  std::vector<double> times;
  for (const BreakdownEvent& event : run.outcome.breakdowns) {
    if (event.impact_speed) speeds.push_back(*event.impact_speed);
    if (event.recovery_time) times.push_back(*event.recovery_time);
  }
  BreakdownResult result{run.spec.scale * site.volume, static_cast<int>(run.outcome.breakdowns.size()),
                         static_cast<int>(speeds.size())};
  if (!speeds.empty()) result.impact_speed = distribution_of(std::move(speeds));
  if (!times.empty()) result.recovery_time = distribution_of(std::move(times));
  return result;
}

std::string contact_note(const Driven& driven, bool under_errors) {
  std::string note =
      fmt::format("{}, {}", under_errors ? "under errors" : "as driven", counted(driven.contacts, "contact"));
  if (under_errors || driven.kerb_strikes > 0) note += " and " + counted(driven.kerb_strikes, "kerb strike");
  note += " among " + counted(driven.vehicles, "vehicle");
  const bool is_mixed = driven.human_drivers > 0 && driven.human_drivers < driven.vehicles;
  if (is_mixed) note += fmt::format(" ({} driven by people)", driven.human_drivers);
  if (driven.pedestrians > 0) note += " and " + counted(driven.pedestrians, "pedestrian");
  if (driven.contacts > 0) return fmt::format("UNSAFE: {}; the runs count, but its capacity is not a safe one", note);
  if (driven.least_gap) note += fmt::format("; the least gap was {:.2f} m", *driven.least_gap);
  if (driven.least_pedestrian_gap) {
    note += fmt::format("; vehicles kept {:.2f} m from pedestrians", *driven.least_pedestrian_gap);
  }
  if (driven.least_time_to_collision) {
    note += fmt::format("; the least time to collision was {:.1f} s", *driven.least_time_to_collision);
  }
  return note;
}

}  // namespace

std::vector<BreakdownResult> study_breakdowns(Runner& runner, std::optional<double> capacity_scale) {
  const int events = runner.options().breakdowns;
  if (events == 0 || !runner.traits().settles_quickly()) return {};
  std::vector<RunSpec> specs;
  const auto add = [&](double scale) {
    specs.push_back({.scale = scale,
                     .window = runner.window(breakdown_size, scale * runner.site().volume, runner.given_length()),
                     .run_on = breakdown_run_on,
                     .breakdowns = events});
  };
  if (capacity_scale) {
    for (const double load : breakdown_loads) add(load * *capacity_scale);
  } else {
    add(1.0);
  }
  std::vector<BreakdownResult> results;
  for (const Run& run : runner.run(specs)) results.push_back(breakdowns_in(runner.site(), run));
  return results;
}

std::vector<std::string> driven_notes(const FlowControlResult& result, bool under_errors) {
  std::vector<std::string> notes;
  if (result.driven) notes.push_back(contact_note(*result.driven, under_errors));
  std::vector<std::string> shares;
  shares.reserve(result.breakdowns.size());
  for (const BreakdownResult& flow : result.breakdowns) {
    shares.push_back(fmt::format("{} of {} at {:.0f} veh/h", flow.with_contact, flow.events, flow.offered));
  }
  if (!shares.empty()) notes.push_back(fmt::format("breakdowns that ended in contact: {}", fmt::join(shares, ", ")));
  return notes;
}

}  // namespace lanefree::flow
