#include "signal/sumo/job.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lanefree::sumo {

std::optional<double> crossing_time(const JobResult& result) {
  double last = 0.0;
  for (const TripResult& trip : result.trips) {
    if (!trip.finish_time) return std::nullopt;
    last = std::max(last, *trip.finish_time);
  }
  return last;
}

std::vector<std::pair<std::string, std::string>> options_of(const Job& job) {
  return {{"step-length", fmt::format("{:.3f}", job.program.settings.step)},
          {"step-method.ballistic", "true"},  // exact under constant acceleration
          {"seed", std::to_string(job.seed)},
          {"time-to-teleport", "-1"},  // teleporting would hide gridlock
          {"collision.action", "warn"},
          {"collision.check-junctions", "true"},
          {"collision.mingap-factor", "0"},  // only bodies that touch
          {"xml-validation", "never"},       // validation may fetch schemas from the network
          {"xml-validation.net", "never"},
          {"xml-validation.routes", "never"},
          {"no-step-log", "true"}};
}

std::string state_of(const signals::Aspects& aspects) {
  // With one yellow for all, SUMO lets the faster vehicle go first, and left turns run into oncoming traffic.
  std::string state;
  for (const signals::Aspect aspect : aspects) state += "ryYgG"[static_cast<int>(aspect)];
  return state;
}

signals::Traffic starting_traffic(const Job& job) {
  signals::Traffic traffic(job.program.layout.links.size());
  for (const Trip& trip : job.trips) {
    ++traffic[trip.link].incoming;
    traffic[trip.link].green_needed += trip.headway;
  }
  return traffic;
}

}  // namespace lanefree::sumo
