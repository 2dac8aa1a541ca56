#include "plan/fast/time_search.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "plan/fast/knob.hpp"
#include "plan/fast/settings.hpp"

namespace lanefree::fast {
namespace {

bool above(const Traffic& traffic, double floor) { return traffic.problem().duration > floor * 1.0001; }
#define LOG(what, t, ok) \
  if (KNOB(log, 0))      \
    printf("%s %.4f %s cost %.4f work %ld\n", what, t.problem().duration, ok ? "OK" : "--", t.total().cost, work());

}  // namespace

TimeSearch::TimeSearch(const Scenario& scenario, std::uint64_t seed, const std::function<bool()>& must_stop)
    : scenario_(scenario), must_stop_(must_stop), repairer_(seed, must_stop) {}

Traffic TimeSearch::at(const Traffic& traffic, double duration, Resolution resolution) const {
  return retimed(traffic, std::make_shared<Problem>(scenario_, duration, resolution));
}

bool TimeSearch::lengthen(Traffic& traffic, double growth, double longest, std::int64_t patience) {
  const std::int64_t most_patience = 4 * patience;
  while (!repairer_.repair(traffic, patience)) {
    LOG("lengthen", traffic, false);
    const double duration = traffic.problem().duration * (1 + growth);
    if (must_stop_() || duration > longest) return false;
    const Resolution& resolution = traffic.problem().resolution;
    traffic = at(traffic, duration, resolution.sketch ? sketch_resolution(duration) : resolution);
    growth = std::min(2 * growth, traffic.alone() ? 0.15 : KNOB(gmax, 0.06));
    patience = std::min(patience + patience / 4, most_patience);
  }
  LOG("lengthen", traffic, true);
  return true;
}

void TimeSearch::squeeze(Traffic& best, double floor, std::int64_t budget) {
  const std::int64_t end = work() + budget;
  Traffic trial = best;
  bool failed = false;
  while (work() < end && !must_stop_() && above(best, floor)) {
    const double left = static_cast<double>(end - work()) / static_cast<double>(budget);
    const double now = best.problem().duration;
    const double cut =
        std::min(KNOB(cut0, 0.07) * 1.0, KNOB(cutg, 2.0) * (1 - floor / now)) * std::pow(left, KNOB(cutp, 1.0));
    const double duration = std::max(floor, now * (1 - std::max(cut, 0.002)));
    if (duration != trial.problem().duration) trial = at(trial, duration, best.problem().resolution);
    const bool ok = repairer_.repair(trial, std::min<std::int64_t>(budget / KNOB(slices, 20), end - work()),
                                     failed && KNOB(resume, 1));
    failed = !ok;
    LOG("squeeze", trial, ok);
    if (KNOB(log, 0) == 1.5) {
      for (auto [a, b] : trial.conflicts()) {
        ContactList l;
        if (a != b) overlap(trial.path(a), trial.path(b), trial.problem().vehicle_clearance, &l);
        printf(" %s-%s %.3f@%d", scenario_.vehicles[a].id.c_str(), scenario_.vehicles[b].id.c_str(),
               trial.misfit(a, b).cost,
               a != b ? l.contacts[0].step
                      : (int)(1000 *
                              goal_misfit(trial.problem().agents[a], trial.problem().resolution, trial.path(a)).cost));
      }
      puts("");
    }
    if (ok) best = trial;
  }
}

void TimeSearch::shorten(Traffic& best, double floor, std::int64_t budget) {
  const std::int64_t end = work() + budget;
  double cut = 0.006;
  while (work() < end && !must_stop_() && above(best, floor) && cut > 2e-4) {
    const double now = best.problem().duration;
    cut = std::min(cut, 1 - floor / now);
    Traffic trial = at(best, now * (1 - cut), best.problem().resolution);
    const bool holds = repairer_.repair(trial, budget / KNOB(fslices, 12));
    LOG("shorten", trial, holds);
    if (holds) best = std::move(trial);
    cut *= holds ? 1.2 : 0.5;
  }
}

}  // namespace lanefree::fast
