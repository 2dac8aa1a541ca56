#include "control/best_signal/descent.hpp"

#include <algorithm>
#include <cmath>

#include "base/interrupt.hpp"
#include "model/connectors.hpp"

namespace lanefree::best_signal {
namespace {

/// A second turn lane on one leg needs a second lane out on another.
Blocks any_two_legs(int legs) {
  Blocks blocks;
  for (int leg = 0; leg < legs; ++leg) {
    for (int other = leg + 1; other < legs; ++other) blocks.emplace_back(leg, other);
  }
  return blocks;
}

}  // namespace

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

bool Descent::vary_blocks(const Blocks& blocks, const std::function<std::vector<LegChoice>(int)>& options_of) {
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

bool Descent::offer(const Choice& choice) {
  constexpr double least_gain = 0.002;  // so that no lane is repainted for nothing
  throw_if_interrupted();
  const std::optional<Candidate> candidate = space_->candidate(choice);
  if (!candidate) return false;
  const signals::Junction& junction = candidate->junction;
  const auto saturation = [&] { return degree_of_saturation(junction, space_->traffic(), scale_, space_->settings()); };
  if (!best_.empty() && !(saturation() < (1 - least_gain) * saturation_)) return false;
  const double scale = capacity_scale(junction, space_->traffic(), space_->settings());
  if (scale <= scale_) return false;
  best_ = choice;
  scale_ = scale;
  saturation_ = saturation();
  return true;
}

bool Descent::vary_striping(const Blocks& blocks) {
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

bool Descent::vary_phasing() {
  return vary_blocks(opposite_legs(space_->road().legs()), [&](int leg) {
    std::vector<LegChoice> all;
    all.reserve(phasings.size());
    for (const signals::TurnPhasing phasing : phasings) all.push_back({best_[leg].striping, phasing});
    return all;
  });
}

void Descent::vary_all() {
  const Blocks blocks = any_two_legs(static_cast<int>(best_.size()));
  for (bool gained = true; gained;) {
    gained = vary_phasing();
    gained |= vary_striping(blocks);
  }
  vary_lane_use();
}

void Descent::vary_lane_use() {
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

}  // namespace lanefree::best_signal
