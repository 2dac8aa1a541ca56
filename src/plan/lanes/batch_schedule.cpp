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

/// Reaches the goal at `deadline`, as early at each place before it as can be: by stopping there, or else by braking
/// for it. It ends sooner if the vehicle cannot go slowly enough. None if it cannot get there in time.
std::optional<SpeedProfile> profile_to_goal(const SpeedLimits& limits, Pace pace, double deadline) {
  const auto ending_at = [&](double speed) {
    pace.extra = {limits.length, never, speed};
    return speed_profile(limits, pace, deadline);
  };
  SpeedProfile slowest = ending_at(limits.type.min_speed);
  if (slowest.back().distance > limits.length - stopping_slack) return slowest;
  const auto still_going = [&](double speed) { return ending_at(speed).back().time == deadline; };
  if (still_going(limits.type.max_speed)) return std::nullopt;
  return ending_at(highest_that(limits.type.min_speed, limits.type.max_speed, still_going));
}

struct Attempt {
  enum class Outcome { booked, late, too_fast };
  Outcome outcome = Outcome::late;
  SpeedProfile profile;
  std::vector<double> times;
};

/// Brakes for longer and longer, until the way is free.
Attempt earliest_crossing(const Course& course, double start_speed, double deadline, Ledger& ledger) {
  const VehicleType& type = course.limits.type;
  for (Pace pace{start_speed};;) {
    std::optional<SpeedProfile> profile = profile_to_goal(course.limits, pace, deadline);
    if (!profile) return {Attempt::Outcome::late};
    std::vector<double> times = cell_times(*profile, course.limits.length, course.swept.boxes.size());
    Blocked worst{.to = deadline - times.back(), .felt = times.back()};
    for (const Blocked& blocked : ledger.blocked_starts({.course = &course, .times = times})) {
      if (blocked.from < 0 && blocked.to > worst.to) worst = blocked;
    }
    if (worst.to <= 0) return {Attempt::Outcome::booked, std::move(*profile), std::move(times)};
    if (worst.felt <= pace.release) return {Attempt::Outcome::too_fast};
    // Braking a second longer loses that second, and at most the time to win the speed back.
    const bool standing = pace.release > start_speed / type.max_deceleration + type.max_deceleration / type.max_jerk;
    const double loss = standing ? 1.0 : 1 + type.max_deceleration / type.max_acceleration;
    pace.release += std::max(worst.to / loss, least_release_step);
  }
}

Attempt book_crossing(const Course& course, double deadline, Ledger& ledger) {
  const double slowest = course.limits.type.min_speed;
  double speed = course.runs.front().track.states.front().speed;
  Attempt attempt = earliest_crossing(course, speed, deadline, ledger);
  while (attempt.outcome == Attempt::Outcome::too_fast && speed > slowest) {
    speed = std::max(slowest, (std::ceil(speed / start_speed_step) - 1) * start_speed_step);
    attempt = earliest_crossing(course, speed, deadline, ledger);
  }
  return attempt;
}

std::optional<std::vector<SpeedProfile>> schedule_by(const std::vector<const Course*>& courses, double deadline,
                                                     Ledger& ledger) {
  std::vector<SpeedProfile> profiles;
  std::vector<std::vector<double>> times(courses.size());
  for (const Course* course : courses) {
    throw_if_interrupted();
    Attempt attempt = book_crossing(*course, deadline, ledger);
    if (attempt.outcome != Attempt::Outcome::booked) break;
    times[profiles.size()] = std::move(attempt.times);
    ledger.add({.course = course, .times = times[profiles.size()]});
    profiles.push_back(std::move(attempt.profile));
  }
  ledger.forget_before(never);
  return profiles.size() == courses.size() ? std::optional(std::move(profiles)) : std::nullopt;
}

}  // namespace

std::optional<std::vector<SpeedProfile>> schedule_batch(const std::vector<const Course*>& courses, Ledger& ledger) {
  double alone = 0.0;
  for (const Course* course : courses) alone = std::max(alone, course->runs.front().times.back());
  const auto longest = static_cast<int>(limits::crossing_time * ticks_per_second);
  std::optional<std::vector<SpeedProfile>> best;
  int fails = static_cast<int>(alone * ticks_per_second);
  int holds = longest + 1;
  // Lengthens the time until it is enough, and then closes in on it.
  while (holds > fails + 1) {
    const int ticks = best ? (fails + holds) / 2 : std::min(longest, fails + fails / 2 + 1);
    auto profiles = schedule_by(courses, ticks / ticks_per_second, ledger);
    (profiles ? holds : fails) = ticks;
    if (profiles) best = std::move(profiles);
  }
  return best;
}

}  // namespace lanefree::lanes
