// Block coordinate descent on the critical degree of saturation. Opposite legs share their green, so one alone seldom
// gains by a change, and they change together. The formulas are weakest on permitted turns, so there is a descent for
// each kind of phasing, and simulation decides between their results.
#include "control/best_signal/screening.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/interrupt.hpp"
#include "model/connectors.hpp"

namespace lanefree::best_signal {
namespace {

using signals::TurnPhasing;

constexpr std::array phasings = {TurnPhasing::permitted, TurnPhasing::protected_permitted, TurnPhasing::protected_only,
                                 TurnPhasing::split};

using Blocks = std::vector<std::pair<int, int>>;

/// Each two legs that face each other, and each other leg with itself.
Blocks opposite_legs(const std::vector<Leg>& legs) {
  Blocks blocks;
  for (int leg = 0; leg < std::ssize(legs); ++leg) {
    const auto faces = [&](const Leg& other) { return face_each_other(legs[leg], other); };
    if (std::ranges::none_of(legs, faces)) blocks.emplace_back(leg, leg);
    for (int other = leg + 1; other < std::ssize(legs); ++other) {
      if (faces(legs[other])) blocks.emplace_back(leg, other);
    }
  }
  return blocks;
}

/// A second turn lane on one leg needs a second lane out on another.
Blocks any_two_legs(int legs) {
  Blocks blocks;
  for (int leg = 0; leg < legs; ++leg) {
    for (int other = leg + 1; other < legs; ++other) blocks.emplace_back(leg, other);
  }
  return blocks;
}

class Descent {
 public:
  explicit Descent(DesignSpace& space) : space_(&space) {}

  const Choice& best() const { return best_; }
  double scale() const { return scale_; }

  /// Takes the choice if it carries more than the best so far.
  bool offer(const Choice& choice) {
    constexpr double least_gain = 0.002;  // so that no lane is repainted for nothing
    throw_if_interrupted();
    const std::optional<Candidate> candidate = space_->candidate(choice);
    if (!candidate) return false;
    const signals::Junction& junction = candidate->junction;
    const auto saturation = [&] {
      return degree_of_saturation(junction, space_->traffic(), scale_, space_->settings());
    };
    if (!best_.empty() && !(saturation() < (1 - least_gain) * saturation_)) return false;
    const double scale = capacity_scale(junction, space_->traffic(), space_->settings());
    if (scale <= scale_) return false;
    best_ = choice;
    scale_ = scale;
    saturation_ = saturation();
    return true;
  }

  /// Moves each leg's centre line by a lane, or adds or drops one.
  bool vary_striping(const Blocks& blocks) {
    return vary_blocks(blocks, [&](int leg) {
      std::vector<LegChoice> near;
      const Striping now = best_[leg].striping;
      for (const Striping other : space_->stripings(leg)) {
        const bool is_near =
            std::abs(other.lanes_in - now.lanes_in) <= 1 && std::abs(other.lanes_out - now.lanes_out) <= 1;
        if (is_near || other == space_->stripings(leg).front()) near.push_back({other, best_[leg].phasing});
      }
      return near;
    });
  }

  bool vary_phasing() {
    return vary_blocks(opposite_legs(space_->road().legs()), [&](int leg) {
      std::vector<LegChoice> all;
      all.reserve(phasings.size());
      for (const TurnPhasing phasing : phasings) all.push_back({best_[leg].striping, phasing});
      return all;
    });
  }

  void vary_all() {
    const Blocks blocks = any_two_legs(static_cast<int>(best_.size()));
    for (bool gained = true; gained;) {
      gained = vary_phasing();
      gained |= vary_striping(blocks);
    }
    vary_lane_use();
  }

  /// Comes last, as a use holds only for the lanes that it was chosen for.
  void vary_lane_use() {
    constexpr std::size_t most_uses = 64;  // a wide leg with four ways out has thousands; it keeps the balanced one
    for (int leg = 0; leg < std::ssize(best_); ++leg) {
      const std::vector<LaneUse> uses = space_->uses(best_, leg);
      if (uses.size() > most_uses) continue;
      for (const LaneUse& use : uses) {
        Choice choice = best_;
        choice[leg].use = use;
        offer(choice);
      }
    }
  }

 private:
  template <class Options>
  bool vary_blocks(const Blocks& blocks, const Options& options_of) {
    if (best_.empty()) return false;
    bool gained = false;
    for (const auto& [leg, other] : blocks) {
      Choice choice = best_;
      const std::vector<LegChoice> others = options_of(other);
      for (const LegChoice& own : options_of(leg)) {
        choice[leg] = own;
        for (const LegChoice& opposite : leg == other ? std::vector{own} : others) {
          choice[other] = opposite;
          gained |= offer(choice);
        }
      }
    }
    return gained;
  }

  DesignSpace* space_;
  Choice best_;
  double scale_ = 0.0;
  double saturation_ = 0.0;  ///< of the best at that scale: 1, but for rounding
};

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
  descents.erase(std::ranges::unique(descents, {}, &Descent::scale).begin(), descents.end());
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
