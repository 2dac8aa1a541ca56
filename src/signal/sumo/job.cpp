#include "signal/sumo/job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <numeric>

#include "geometry/vector.hpp"

namespace lanefree::sumo {

std::string type_id(const Kind& kind, double setback) { return fmt::format("{}-{:.0f}", kind.id, setback); }

Pose centre_pose(const Sample& sample, double length, double last_heading) {
  const double heading = last_heading + wrap_angle((90.0 - sample.angle) * std::numbers::pi / 180 - last_heading);
  const Point centre = Point{sample.x, sample.y} - length / 2 * direction(heading);
  return {centre.x, centre.y, heading};
}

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

std::string plain_part(std::string name) {
  std::erase_if(name, [](char c) { return (c < '0' || c > '9') && (c < 'A' || c > 'Z') && (c < 'a' || c > 'z'); });
  return name;
}

signals::Queues starting_queues(const Job& job) {
  std::vector<std::size_t> order(job.trips.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return job.trips[index].to_line; });
  signals::Queues queues(job.program.layout.links);
  for (const std::size_t index : order) queues.join({index, job.trips[index].link, job.trips[index].headway});
  return queues;
}

}  // namespace lanefree::sumo
