#include "verify/road_end.hpp"

#include <fmt/core.h>

#include "geometry/vector.hpp"
#include "model/limits.hpp"
#include "model/road_shape.hpp"
#include "verify/peak.hpp"
#include "verify/tolerances.hpp"

namespace lanefree::verifier {

RoadEnd::RoadEnd(const Intersection& intersection)
    : reach_(is_plain_cross(intersection) ? 2 * limits::coordinate : road_reach(placed_legs(intersection))) {}

void RoadEnd::check(const std::string& id, const Motion& motion, std::vector<Fault>& faults) const {
  Peak farthest;  // samples are enough, as the way round is far longer than a step
  for (const Sample& sample : motion.samples) farthest.meet(norm(position(pose_of(sample.state))), sample.time);
  if (farthest.value <= reach_ + tolerance::goal) return;
  faults.push_back({Fault::Kind::road_gap,
                    {id},
                    farthest.time,
                    farthest.value - reach_,
                    fmt::format("{}: is {:.1f} m from the centre at {:.3f} s, off the road, which ends at {} m", id,
                                farthest.value, farthest.time, reach_)});
}

}  // namespace lanefree::verifier
