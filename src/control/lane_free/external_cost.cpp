#include "control/lane_free/external_cost.hpp"

#include <algorithm>
#include <cmath>

#include "plan/fast/violation.hpp"

namespace lanefree::lane_free {
namespace {

constexpr std::size_t sample_size = 48;  // about four of each movement at a cross

}  // namespace

void ExternalCost::observe(const fast::Trajectory& path, double time) {
  if (sample_.size() < sample_size) sample_.push_back(path);
  times_.push_back(time);
  if (times_.size() > sample_size) times_.pop_front();
}

float ExternalCost::flow() const {
  if (sample_.size() < sample_size) return 0.0F;
  const double span = std::max<double>(times_.back() - times_.front(), sample_.front().step());
  return static_cast<float>((sample_size - 1) / span);
}

float ExternalCost::per_flow(const fast::Problem& problem, fast::Agent agent, fast::Trajectory path) const {
  constexpr int stride = 4;        // steps between the times of entry that are tried; a crossing lasts about as long
  constexpr float horizon = 7.0F;  // s; one that enters later reaches the junction after this one has left it
  constexpr float headway = 0.9F;  // s, within which hardly any follows through the same gate
  const Point start = path.position(0);
  float sum = 0.0F;
  for (int lag = 1; static_cast<float>(lag) * agent.step < horizon && path.steps() > 1; ++lag) {
    path.drop_first_step(agent);
    if (lag % stride != 1) continue;
    for (const fast::Trajectory& later : sample_) {
      if (static_cast<float>(lag) * agent.step < headway && later.position(0) == start) continue;
      sum += std::sqrt(fast::pair_violation(problem, path, later).cost);
    }
  }
  return sum * stride * agent.step / sample_size;
}

}  // namespace lanefree::lane_free
