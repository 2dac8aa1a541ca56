#include "plan/lanes/batch_schedule.hpp"

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "model/limits.hpp"

namespace lanefree::lanes {
namespace {

constexpr double start_speed_step = 0.25;    // m/s
constexpr double least_release_step = 0.01;  // s
constexpr double ticks_per_second = 100.0;   // of the crossing time

/// Reaches the goal at `deadline`, as early at each place before it as can be: it waits there, or crawls up to it if it
/// may not stop, or brakes for it. It ends sooner if it cannot go slowly enough. None if it cannot get there in time.
std::optional<SpeedProfile> profile_to_goal(const SpeedLimits& limits, SpeedPolicy speed_policy, double deadline) {
  const auto slowing_to = [&](double speed, double from) {
    speed_policy.way_out = {from, never, speed};
    return speed_profile(limits, speed_policy, deadline);
  };
  const double crawl = limits.type.min_speed;
  SpeedProfile slowest = slowing_to(crawl, limits.length);
  if (slowest.back().time < deadline && crawl > 0) {
    const auto still_crawling = [&](double from) { return slowing_to(crawl, from).back().time == deadline; };
    return slowing_to(crawl, highest_that(0.0, limits.length, still_crawling));
  }
  if (slowest.back().distance > limits.length - stopping_slack) return slowest;
  const auto still_going = [&](double speed) { return slowing_to(speed, limits.length).back().time == deadline; };
  if (still_going(limits.type.max_speed)) return std::nullopt;
  return slowing_to(highest_that(crawl, limits.type.max_speed, still_going), limits.length);
}

struct Attempt {
  enum class Outcome { booked, late, too_fast };
  Outcome outcome = Outcome::late;
  SpeedProfile profile;
  std::vector<double> times;
};

/// Brakes for longer and longer, until the way is free.
Attempt earliest_crossing(const Route& route, double start_speed, double deadline, ReservationTable& table) {
  const VehicleType& type = route.limits.type;
  for (SpeedPolicy speed_policy{start_speed};;) {
    std::optional<SpeedProfile> profile = profile_to_goal(route.limits, speed_policy, deadline);
    if (!profile) return {Attempt::Outcome::late};
    std::vector<double> times = cell_times(*profile, route.limits.length, route.swept.boxes.size());
    if (times.back() < deadline) return {Attempt::Outcome::too_fast};
    Blocked worst;
    for (const Blocked& blocked : table.blocked_starts({.route = &route, .times = times})) {
      if (blocked.from < 0 && blocked.to > worst.to) worst = blocked;
    }
    if (worst.to <= 0) return {Attempt::Outcome::booked, std::move(*profile), std::move(times)};
    if (worst.felt <= speed_policy.release) return {Attempt::Outcome::too_fast};
    // Braking a second longer loses that second, and at most the time to win the speed back.
    const bool standing =
        speed_policy.release > start_speed / type.max_deceleration + type.max_deceleration / type.max_jerk;
    const double loss = standing ? 1.0 : 1 + type.max_deceleration / type.max_acceleration;
    speed_policy.release += std::max(worst.to / loss, least_release_step);
  }
}

/// From the highest start speed at which the vehicle can give way.
Attempt book_crossing(const Route& route, double deadline, ReservationTable& table) {
  double too_fast = route.runs.front().track.states.front().speed;
  Attempt attempt = earliest_crossing(route, too_fast, deadline, table);
  if (attempt.outcome != Attempt::Outcome::too_fast) return attempt;
  double enough = route.limits.type.min_speed;
  attempt = earliest_crossing(route, enough, deadline, table);
  while (attempt.outcome != Attempt::Outcome::too_fast && too_fast - enough > start_speed_step) {
    const double speed = (enough + too_fast) / 2;
    Attempt faster = earliest_crossing(route, speed, deadline, table);
    const bool gives_way = faster.outcome != Attempt::Outcome::too_fast;
    (gives_way ? enough : too_fast) = speed;
    if (gives_way) attempt = std::move(faster);
  }
  return attempt;
}

std::optional<std::vector<SpeedProfile>> schedule_by(const std::vector<const Route*>& routes, double deadline,
                                                     ReservationTable& table) {
  std::vector<SpeedProfile> profiles;
  std::vector<std::vector<double>> times(routes.size());
  for (const Route* route : routes) {
    throw_if_interrupted();
    Attempt attempt = book_crossing(*route, deadline, table);
    if (attempt.outcome != Attempt::Outcome::booked) break;
    times[profiles.size()] = std::move(attempt.times);
    table.add({.route = route, .times = times[profiles.size()]});
    profiles.push_back(std::move(attempt.profile));
  }
  table.forget_before(never);
  return profiles.size() == routes.size() ? std::optional(std::move(profiles)) : std::nullopt;
}

}  // namespace

std::optional<std::vector<SpeedProfile>> schedule_batch(const std::vector<const Route*>& routes,
                                                        ReservationTable& table) {
  double alone = 0.0;
  for (const Route* route : routes) alone = std::max(alone, route->runs.front().times.back());
  const auto longest = static_cast<int>(limits::crossing_time * ticks_per_second);
  std::optional<std::vector<SpeedProfile>> best;
  int fails = static_cast<int>(alone * ticks_per_second);
  int holds = longest + 1;
  // Lengthens the time until it is enough, and then closes in on it.
  while (holds > fails + 1) {
    const int ticks = best ? (fails + holds) / 2 : std::min(longest, fails + fails / 2 + 1);
    auto profiles = schedule_by(routes, ticks / ticks_per_second, table);
    (profiles ? holds : fails) = ticks;
    if (profiles) best = std::move(profiles);
  }
  return best;
}

}  // namespace lanefree::lanes
