#pragma once

#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "control/best_signal/design_space.hpp"

// Block coordinate descent on the critical degree of saturation. Opposite legs share their green, so one alone seldom
// gains by a change, and legs change two at a time.
namespace lanefree::best_signal {

inline constexpr std::array phasings = {signals::TurnPhasing::permitted, signals::TurnPhasing::protected_permitted,
                                        signals::TurnPhasing::protected_only, signals::TurnPhasing::split};

using Blocks = std::vector<std::pair<int, int>>;

/// Each two legs that face each other, and each other leg with itself.
Blocks opposite_legs(const std::vector<Leg>& legs);

/// Each step says whether it gained. The space must outlive it.
class Descent {
 public:
  explicit Descent(DesignSpace& space) : space_(&space) {}

  /// Empty until a feasible choice has been offered.
  const Choice& best() const { return best_; }
  double scale() const { return scale_; }

  /// Takes the choice if it carries more than the best so far.
  bool offer(const Choice& choice);

  /// Moves each leg's centre line by a lane, or adds or drops one.
  bool vary_striping(const Blocks& blocks);

  bool vary_phasing();

  /// Comes last, as a use holds only for the lanes that it was chosen for.
  void vary_lane_use();

  /// All three, until nothing gains.
  void vary_all();

 private:
  bool vary_blocks(const Blocks& blocks, const std::function<std::vector<LegChoice>(int)>& options_of);

  DesignSpace* space_;
  Choice best_;
  double scale_ = 0.0;
  double saturation_ = 0.0;  ///< of the best at that scale: 1, but for rounding
};

}  // namespace lanefree::best_signal
