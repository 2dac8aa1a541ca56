// The formulas are weakest on permitted turns, so there is a descent for each kind of phasing, and simulation decides
// between their results.
#include "control/best_signal/screening.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "control/best_signal/descent.hpp"

namespace lanefree::best_signal {
namespace {

using signals::TurnPhasing;

Choice given_striping(const DesignSpace& space, TurnPhasing phasing) {
  Choice choice;
  for (const Leg& leg : space.road().legs()) choice.push_back({striping_of(leg), phasing});
  return choice;
}

/// As many lanes as fit, with about that share of them coming in.
Choice full_striping(const DesignSpace& space, TurnPhasing phasing, double incoming_share) {
  const auto misfit = [&](Striping striping) {
    const int lanes = striping.lanes_in + striping.lanes_out;
    return std::pair{-lanes, std::abs(striping.lanes_in - incoming_share * lanes)};
  };
  Choice choice;
  for (int leg = 0; leg < std::ssize(space.road().legs()); ++leg) {
    choice.push_back({std::ranges::min(space.stripings(leg), {}, misfit), phasing});
  }
  return choice;
}

/// Those that carry the same count as one.
void keep_best(std::vector<Descent>& descents, std::size_t most) {
  std::ranges::stable_sort(descents, std::greater{}, &Descent::scale);
  const auto alike = [](const Descent& one, const Descent& other) { return one.scale() == other.scale(); };
  descents.erase(std::unique(descents.begin(), descents.end(), alike), descents.end());
  while (descents.size() > most) descents.pop_back();
}

/// From a few starts, with one phasing on every leg.
std::vector<Descent> descents_under(DesignSpace& space, TurnPhasing phasing) {
  constexpr std::array incoming_shares = {0.51, 0.6,
                                          0.7};  // an approach needs more lanes than an exit, which has no red
  std::set<Choice> starts = {given_striping(space, phasing)};
  for (const double share : incoming_shares) starts.insert(full_striping(space, phasing, share));
  std::vector<Descent> descents;
  for (const Choice& start : starts) {
    Descent& descent = descents.emplace_back(space);
    descent.offer(start);
    while (descent.vary_striping(opposite_legs(space.road().legs()))) continue;
  }
  return descents;
}

/// The best under each phasing, the best with the given striping, and the best two with all left free.
std::vector<Descent> descents_in(DesignSpace& space) {
  std::vector<Descent> descents;
  std::vector<Descent> mixed;
  Descent same_lanes(space);  // which has the widest lanes, and so the fastest turns
  for (const TurnPhasing phasing : phasings) {
    same_lanes.offer(given_striping(space, phasing));
    const std::vector<Descent> ends = descents_under(space, phasing);
    descents.push_back(std::ranges::max(ends, {}, &Descent::scale));
    mixed.insert(mixed.end(), ends.begin(), ends.end());
  }
  same_lanes.vary_phasing();
  same_lanes.vary_lane_use();
  descents.push_back(same_lanes);

  constexpr std::size_t most_starts = 6;
  keep_best(mixed, most_starts);
  for (Descent& descent : mixed) descent.vary_all();
  keep_best(mixed, 2);
  descents.insert(descents.end(), mixed.begin(), mixed.end());
  std::erase_if(descents, [](const Descent& descent) { return descent.best().empty(); });
  return descents;
}

}  // namespace

std::vector<Screened> shortlist(DesignSpace& space) {
  constexpr double least_share = 0.75;  // of the best's capacity; the formulas are seldom so far out
  constexpr std::ptrdiff_t most_designs = 6;
  std::vector<Screened> list;
  const auto add = [&](const Candidate& candidate, bool is_given) {
    Intersection intersection = candidate.phased();
    if (const auto twin = std::ranges::find(list, intersection, &Screened::intersection); twin != list.end()) {
      twin->is_given |= is_given;
      return;
    }
    const double scale = capacity_scale(candidate.junction, space.traffic(), space.settings());
    list.push_back({std::move(intersection), scale, is_given});
  };
  for (const Descent& descent : descents_in(space)) {
    const std::optional<Candidate> candidate = space.candidate(descent.best());
    if (!candidate) continue;
    add(*candidate, false);
    if (const std::optional<Candidate> own = space.with_own_phases(*candidate)) add(*own, false);
  }
  std::ranges::stable_sort(list, std::greater{}, &Screened::scale);
  const double least = list.empty() ? 0.0 : least_share * list.front().scale;
  list.resize(
      std::min(std::ranges::count_if(list, [&](const Screened& one) { return one.scale >= least; }), most_designs));
  for (const Candidate& given : space.as_given()) add(given, true);
  return list;
}

}  // namespace lanefree::best_signal
