#include "study/flow/study_progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"

namespace lanefree::flow {
namespace {

std::string figure_of(const FlowControlResult& result, bool is_rough) {
  std::vector<std::string> parts;
  if (result.capacity) {
    const std::optional<Interval> ends = result.capacity_interval;
    parts.push_back(fmt::format("capacity {:.0f} veh/h{}", *result.capacity,
                                ends ? fmt::format(" ({:.0f} to {:.0f})", ends->low, ends->high) : ""));
  } else if (!result.capacity_withheld.empty()) {
    parts.emplace_back("capacity withheld");
  }
  if (const Service overall = result.overall.value_or(Service()); overall.mean_delay) {
    parts.push_back(
        fmt::format("mean delay {}{:.1f} s", overall.delay_is_lower_bound ? "at least " : "", *overall.mean_delay));
  }
  if (parts.empty()) return "no figures";
  if (is_rough) parts.emplace_back("rough");
  if (result.tally.gridlocks > 0) parts.emplace_back("with gridlock");
  if (result.tally.collisions > 0) parts.emplace_back("with collisions");
  if (result.driven && result.driven->contacts > 0) parts.emplace_back("UNSAFE");
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

StudyProgress::StudyProgress(std::vector<ControlWork> controls, const FlowOptions& options)
    : options_(options), controls_(std::move(controls)) {}

void StudyProgress::step(std::size_t control, const std::string& step, double share_done) {
  const std::scoped_lock lock(mutex_);
  advance(control, share_done);
  running_.insert(control);
  report(step, false);
}

void StudyProgress::skip(std::size_t control) {
  const std::scoped_lock lock(mutex_);
  controls_[control].cost = 0.0;
}

void StudyProgress::finish(std::size_t control, const FlowControlResult& result, bool was_kept) {
  const std::scoped_lock lock(mutex_);
  advance(control, 1.0);
  running_.erase(control);
  if (result.points.empty()) controls_[control].cost = 0.0;  // it gave up, and so says nothing of the pace
  report(fmt::format("{}: {}{}", result.name, figure_of(result, options_.quick),
                     was_kept ? ", kept from an earlier run" : ""),
         true);
}

/// The running controls are taken to have had equal shares of the threads.
void StudyProgress::share_out_time() {
  const double now = clock_.seconds();
  const double seconds = now - std::exchange(shared_until_, now);
  for (const std::size_t control : running_) {
    const double threads = thread_count(options_.threads) / static_cast<double>(running_.size());
    controls_[control].seconds_since += seconds * std::min<double>(threads, options_.replications);
  }
}

void StudyProgress::advance(std::size_t control, double share_done) {
  share_out_time();
  ControlWork& work = controls_[control];
  work.seconds += std::exchange(work.seconds_since, 0.0);
  work.share_done = share_done;
}

void StudyProgress::report(const std::string& step, bool is_result) {
  constexpr double seconds_before_estimate = 2.0;
  double done = 0.0;
  double all = 0.0;
  for (const ControlWork& work : controls_) {
    done += work.cost * work.share_done;
    all += work.cost;
  }
  share_shown_ = std::max(share_shown_, all > 0 ? done / all : 1.0);
  Progress progress{step, share_shown_, std::nullopt, is_result};
  if (clock_.seconds() > seconds_before_estimate) {
    progress.seconds_left = seconds_left(controls_, thread_count(options_.threads), options_.replications);
  }
  if (options_.on_progress) options_.on_progress(progress);
}

}  // namespace lanefree::flow
