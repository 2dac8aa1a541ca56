#include "plan/dual/grid.hpp"

#include <algorithm>

#include "base/interrupt.hpp"
#include "geometry/polygon.hpp"
#include "plan/dual/draft.hpp"

namespace lanefree::dual {
namespace {

constexpr int samples_per_span = 64;  // of the longest spans

/// A body's outline at each sample; a kerb has only one.
struct Outlines {
  std::vector<Polygon> polygons;
  const Polygon& operator[](int sample) const { return polygons[polygons.size() == 1 ? 0 : sample]; }
};

std::vector<Outlines> outlines_at(const Scene& scene, const Plan& draft, const std::vector<double>& shares) {
  std::vector<Outlines> outlines(scene.bodies.size());
  for (int i = 0; i < std::ssize(scene.bodies); ++i) {
    const Body& body = scene.bodies[i];
    if (!scene.moves(i)) {
      outlines[i].polygons = {body.at(body.rest)};
      continue;
    }
    for (const State& state : states_at(scene.dynamics[i], draft.vehicles[i], shares)) {
      outlines[i].polygons.push_back(body.at(pose_of(state)));
    }
  }
  return outlines;
}

/// The largest share of its limit that yaw rate, sideslip or lateral acceleration takes.
double limit_used(const VehicleType& type, const State& state) {
  return std::max({std::abs(state.yaw_rate) / type.max_yaw_rate, std::abs(state.sideslip) / type.max_sideslip,
                   std::abs(state.speed * state.yaw_rate) / type.max_lateral_acceleration});
}

}  // namespace

Grid published_grid(const Scene& scene, const Plan& draft, int intervals) {
  const std::vector<double> shares = even_shares(intervals);
  const std::vector<Outlines> outlines = outlines_at(scene, draft, shares);
  Grid grid{.limit_shares = std::vector<std::set<double>>(scene.vehicles)};
  for (int vehicle = 0; vehicle < scene.vehicles; ++vehicle) {
    throw_if_interrupted();
    for (int other = vehicle + 1; other < std::ssize(scene.bodies); ++other) {
      for (int node = 1; node < intervals; ++node) {
        std::vector<Point> differences;
        add_differences(outlines[vehicle][node], outlines[other][node], differences);
        grid.separations.push_back({vehicle, other, {shares[node]}, best_parting(differences).axis});
      }
    }
  }
  return grid;
}

/// Two bodies' sampled motion, and how closely to look at it.
struct Refiner::Pair {
  int vehicle;
  int other;
  const Outlines& near;
  const Outlines& far;
  double margin;
  double reach;
  double precision;

  /// The best direction for every `stride`th sample from `first` to `last`.
  Parting parting(int first, int last, int stride) const {
    std::vector<Point> differences;
    for (int i = first; i <= last; i += stride) add_differences(near[i], far[i], differences);
    return best_parting(differences);
  }

  Parting parting(int first, int last) const { return parting(first, last, last - first); }

  double gap_along(Point axis, int sample) const {
    const auto height = [axis](Point corner) { return dot(axis, corner); };
    return height(std::ranges::min(near[sample], {}, height)) - height(std::ranges::max(far[sample], {}, height));
  }

  /// m by which the gap along an axis falls under the straight line between its values at the ends.
  double bow(Point axis, int first, int last) const {
    const double from = gap_along(axis, first);
    const double rise = (gap_along(axis, last) - from) / (last - first);
    double most = 0.0;
    for (int i = first + 1; i < last; ++i) most = std::max(most, from + rise * (i - first) - gap_along(axis, i));
    return most;
  }

  bool overlaps(int first, int last) const {
    constexpr double depth = 0.05;  // m
    for (int i = first; i <= last; ++i) {
      if (signed_distance(near[i], far[i]) < -depth) return true;
    }
    return false;
  }
};

Refiner::Refiner(const Scene& scene, double crossing_time, int intervals)
    : scene_(scene), limit_shares_(scene.vehicles) {
  constexpr double longest_span = 0.5;       // s
  const int even = std::min(intervals, 60);  // spans that end with the intervals need fewer nodes
  samples_ = samples_per_span * even * static_cast<int>(std::ceil(crossing_time / even / longest_span));
}

Grid Refiner::fit(const Plan& draft, double reach, double precision) {
  const std::vector<double> shares = even_shares(samples_);
  const std::vector<Outlines> outlines = outlines_at(scene_, draft, shares);
  Grid grid;
  for (int vehicle = 0; vehicle < scene_.vehicles; ++vehicle) {
    throw_if_interrupted();
    watch_limits(vehicle, states_at(scene_.dynamics[vehicle], draft.vehicles[vehicle], shares));
    for (int other = vehicle + 1; other < std::ssize(scene_.bodies); ++other) {
      const double apart = scene_.moves(other) ? reach : reach / 2;  // only one of them can close in on the other
      const Pair pair{vehicle, other, outlines[vehicle], outlines[other], scene_.margin(other), apart, precision};
      const std::size_t before = grid.separations.size();
      for (int first = 0; first < samples_; first += samples_per_span) {
        cover(pair, first, first + samples_per_span, grid);
      }
      part_overlaps(pair, before, grid);
    }
  }
  grid.limit_shares = limit_shares_;
  return grid;
}

void Refiner::cover(const Pair& pair, int first, int last, Grid& grid) {
  const Parting whole = pair.parting(first, last);
  const double slack = whole.gap - pair.margin;
  if (slack > pair.reach) return;
  const double bow = pair.bow(whole.axis, first, last);
  const int middle = (first + last) / 2;
  const std::array<int, 4> key = {pair.vehicle, pair.other, first, last};
  // Short spans inside an overlap would each pick their own way out.
  if (last - first > 2 && !(whole.gap < bow && pair.overlaps(first, last))) {
    const double waste = std::min(pair.parting(first, middle).gap, pair.parting(middle, last).gap) - whole.gap;
    if (std::max(waste, bow) > std::max(pair.precision, slack / 2) || halved_.contains(key)) {
      halved_.insert(key);
      cover(pair, first, middle, grid);
      cover(pair, middle, last, grid);
      return;
    }
  }
  const double samples = samples_;
  grid.separations.push_back({pair.vehicle, pair.other, {first / samples, last / samples}, whole.axis, bow});
}

/// Gives each run of overlapping spans the one direction that parts all of it most cheaply.
void Refiner::part_overlaps(const Pair& pair, std::size_t first_separation, Grid& grid) const {
  const auto sample = [&](double share) { return static_cast<int>(std::lround(share * samples_)); };
  const auto overlapping = [&](const Separation& span) {
    return pair.overlaps(sample(span.shares.front()), sample(span.shares.back()));
  };
  const auto end = grid.separations.end();
  auto run = grid.separations.begin() + static_cast<std::ptrdiff_t>(first_separation);
  while ((run = std::find_if(run, end, overlapping)) != end) {
    const auto after = std::find_if_not(run, end, overlapping);
    const Point axis = pair.parting(sample(run->shares.front()), sample(after[-1].shares.back()), 2).axis;
    for (; run != after; ++run) {
      run->axis = axis;
      run->padding = pair.bow(axis, sample(run->shares.front()), sample(run->shares.back()));
    }
    grid.overlapping = true;
  }
}

/// Adds nodes through each span that comes near a limit, and at each peak that passes one.
void Refiner::watch_limits(int vehicle, const std::vector<State>& states) {
  constexpr double near_limit = 0.9;
  constexpr double past_limit = 1.002;
  constexpr int stride = samples_per_span / 4;
  const auto used = [&](int sample) { return limit_used(scene_.dynamics[vehicle].type, states[sample]); };
  for (int i = 1; i < samples_; ++i) {
    const bool peak = used(i) > past_limit && used(i) >= used(i - 1) && used(i) >= used(i + 1);
    const bool near = i % stride == 0 && std::max({used(i - stride), used(i), used(i + stride)}) > near_limit;
    if (peak || near) limit_shares_[vehicle].insert(static_cast<double>(i) / samples_);
  }
}

}  // namespace lanefree::dual
