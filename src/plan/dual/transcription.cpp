#include "plan/dual/transcription.hpp"

#include <algorithm>

#include "geometry/vector.hpp"
#include "plan/dual/draft.hpp"
#include "plan/dual/shooting.hpp"

namespace lanefree::dual {
namespace {

constexpr double same_share = 1e-7;  // nodes closer than this are one
constexpr Range zero = {0.0, 0.0};

// The objective. Each weight is on one vehicle's mean over the crossing.
constexpr double time_weight = 100.0;     // per second
constexpr double control_weight = 0.1;    // per (control / its limit)²
constexpr double position_weight = 0.02;  // per m² from the draft

Range within(double limit) { return {-limit, limit}; }

/// The times of each vehicle's nodes, rising.
std::vector<std::vector<double>> node_shares(const Scene& scene, const Plan& draft, const Grid& grid) {
  std::vector<std::vector<double>> all(scene.vehicles);
  for (const Separation& separation : grid.separations) {
    for (const int body : {separation.vehicle, separation.other}) {
      if (scene.moves(body)) all[body].insert(all[body].end(), separation.shares.begin(), separation.shares.end());
    }
  }
  for (int i = 0; i < scene.vehicles; ++i) {
    std::vector<double>& shares = all[i];
    shares.insert(shares.end(), grid.limit_shares[i].begin(), grid.limit_shares[i].end());
    for (const double time : draft.vehicles[i].times) shares.push_back(time / draft.vehicles[i].times.back());
    std::ranges::sort(shares);
    shares.erase(std::unique(shares.begin(), shares.end(), [](double a, double b) { return b - a < same_share; }),
                 shares.end());
  }
  return all;
}

}  // namespace

Transcription::Transcription(const Scene& scene, const Plan& draft, const Grid& grid, Aim aim)
    : scene_(scene), aim_(aim), nodes_(scene.vehicles), intervals_(scene.vehicles) {
  // The range only keeps wild iterates in check: no plan comes near its lower end.
  const double bound = time_bound(scene.scenario);
  const Range times = {std::max(bound / 2, 1e-3), 10 * std::max(bound, draft.crossing_time)};
  time_ = program_.add_variable({draft.crossing_time, times, {.slope = time_weight}});
  const std::vector<std::vector<double>> shares = node_shares(scene, draft, grid);
  for (int i = 0; i < scene.vehicles; ++i) {
    add_controls(i, draft.vehicles[i]);
    add_nodes(i, draft.vehicles[i], shares[i]);
    add_motion(i, draft.crossing_time);
  }
  for (const Separation& separation : grid.separations) add_separation(separation);
}

void Transcription::add_controls(int vehicle, const Track& track) {
  const VehicleType& type = scene_.dynamics[vehicle].type;
  for (std::size_t k = 0; k < track.controls.size(); ++k) {
    const double share = (track.times[k + 1] - track.times[k]) / track.times.back();
    const auto add = [&](double start, Range range) {
      const double weight = control_weight * share / (range.most * range.most);
      return program_.add_variable({start, range, {.weight = weight, .target = aim_.refining ? start : 0.0}});
    };
    intervals_[vehicle].push_back({track.times[k + 1] / track.times.back(),
                                   add(track.controls[k].acceleration, {-type.max_deceleration, type.max_acceleration}),
                                   add(track.controls[k].steering, within(type.max_steering))});
  }
}

void Transcription::add_nodes(int vehicle, const Track& track, const std::vector<double>& shares) {
  const VehicleType& type = scene_.dynamics[vehicle].type;
  const Vehicle& who = scene_.scenario.vehicles[vehicle];
  std::vector<State> states = states_at(scene_.dynamics[vehicle], track, shares);
  states.front() = start_state(who);
  State& end = states.back();
  end.x = who.goal.x;
  end.y = who.goal.y;
  end.heading += wrap_angle(who.goal.heading - end.heading);

  for (std::size_t k = 0; k < shares.size(); ++k) {
    const State& state = states[k];
    const bool first = k == 0;
    const bool pinned = first || k + 1 == shares.size();
    const double weight = aim_.refining && !pinned ? position_weight * (shares[k + 1] - shares[k - 1]) / 2 : 0.0;
    const auto add = [&](double start, Range range, bool fixed, Cost cost = {}) {
      return program_.add_variable({start, fixed ? Range{start, start} : range, cost});
    };
    const auto add_place = [&](double start) {
      return add(start, {start - aim_.freedom, start + aim_.freedom}, pinned, {.weight = weight, .target = start});
    };
    const Node node{shares[k],
                    add(state.yaw_rate, within(type.max_yaw_rate), first),
                    add(state.sideslip, within(type.max_sideslip), first),
                    add(state.speed, {type.min_speed, type.max_speed}, first),
                    add_place(state.x),
                    add_place(state.y),
                    add(state.heading, {}, pinned)};
    nodes_[vehicle].push_back(node);
    if (!first && type.max_lateral_acceleration < type.max_speed * type.max_yaw_rate) {
      program_.add_product(program_.add_row(within(type.max_lateral_acceleration)), node.speed, node.yaw_rate, 1.0);
    }
  }
}

void Transcription::add_motion(int vehicle, double crossing_time) {
  constexpr double longest_step = 0.08;  // s
  const std::vector<Node>& nodes = nodes_[vehicle];
  auto interval = intervals_[vehicle].begin();
  for (std::size_t k = 0; k + 1 < nodes.size(); ++k) {
    const Node& from = nodes[k];
    const Node& to = nodes[k + 1];
    while (interval->end < (from.share + to.share) / 2) ++interval;
    const auto row_ending_at = [&](int variable) {
      const int row = program_.add_row(zero);
      program_.add_linear(row, variable, -1.0);
      return row;
    };
    const double share = to.share - from.share;
    const int speed_row = row_ending_at(to.speed);
    program_.add_linear(speed_row, from.speed, 1.0);
    program_.add_product(speed_row, interval->acceleration, time_, share);

    const std::array rows = {row_ending_at(to.yaw_rate), row_ending_at(to.sideslip), row_ending_at(to.heading),
                             row_ending_at(to.x), row_ending_at(to.y)};
    program_.add_linear(rows[3], from.x, 1.0);
    program_.add_linear(rows[4], from.y, 1.0);
    program_.add_smooth(
        std::array{from.yaw_rate, from.sideslip, from.heading, from.speed, to.speed, interval->steering, time_}, rows,
        Shot{&scene_.dynamics[vehicle], share, static_cast<int>(std::ceil(share * crossing_time / longest_step))});
  }
}

// With each polygon {q : G q ≤ g} in its own frame, at position p and turned by R, the published constraints read
//   s·(p_i − p_j) − g_iᵀλ_i − g_jᵀλ_j ≥ d,    G_iᵀλ_i + R_iᵀs = 0,    G_jᵀλ_j − R_jᵀs = 0,    ‖s‖ ≤ 1.
void Transcription::add_separation(const Separation& separation) {
  const std::array axis = {program_.add_variable({separation.axis.x}), program_.add_variable({separation.axis.y})};
  program_.add_smooth(axis, std::array{program_.add_row({aim_.refining ? 1.0 : -unbounded, 1.0})},
                      [](const auto& s) { return std::array{s[0] * s[0] + s[1] * s[1]}; });
  for (const double share : separation.shares) {
    // Starts and goals cannot move, and may lie right on the margin.
    const double padding = share == 0.0 || share == 1.0 ? -1e-3 : separation.padding;
    const int gap_row = program_.add_row({.least = scene_.margin(separation.other) + padding});
    add_side(separation.vehicle, share, 1.0, axis, gap_row);
    add_side(separation.other, share, -1.0, axis, gap_row);
  }
}

/// One body's λ, its two equalities and its part of the gap.
void Transcription::add_side(int body, double share, double sign, std::array<int, 2> axis, int gap_row) {
  const Body& shape = scene_.bodies[body];
  const std::array rows = {program_.add_row(zero), program_.add_row(zero)};
  Point guess = {program_.variables()[axis[0]].start, program_.variables()[axis[1]].start};
  if (scene_.moves(body)) {
    const Node& node = node_at(body, share);
    guess = turned(guess, -program_.variables()[node.heading].start);
    program_.add_product(gap_row, axis[0], node.x, sign);
    program_.add_product(gap_row, axis[1], node.y, sign);
    program_.add_smooth(std::array{axis[0], axis[1], node.heading}, rows, [sign](const auto& in) {
      using std::cos;
      using std::sin;
      const auto cosine = sign * cos(in[2]);
      const auto sine = sign * sin(in[2]);
      return std::array{cosine * in[0] + sine * in[1], cosine * in[1] - sine * in[0]};
    });
  } else {
    program_.add_linear(gap_row, axis[0], sign * shape.rest.x);
    program_.add_linear(gap_row, axis[1], sign * shape.rest.y);
    program_.add_linear(rows[0], axis[0], sign);
    program_.add_linear(rows[1], axis[1], sign);
  }
  const std::vector<double> starts = shape.multipliers(-sign * guess);
  for (std::size_t i = 0; i < shape.faces.size(); ++i) {
    const int lambda = program_.add_variable({starts[i], {.least = 0.0}});
    program_.add_linear(gap_row, lambda, -shape.faces[i].offset);
    program_.add_linear(rows[0], lambda, shape.faces[i].normal.x);
    program_.add_linear(rows[1], lambda, shape.faces[i].normal.y);
  }
}

const Transcription::Node& Transcription::node_at(int vehicle, double share) const {
  // Merging kept the earliest of each cluster of times.
  return std::ranges::upper_bound(nodes_[vehicle], share, {}, &Node::share)[-1];
}

Plan Transcription::draft_at(const std::vector<double>& x) const {
  const auto value = [&](int index) {
    const Range& range = program_.variables()[index].range;
    return std::clamp(x[index], range.least, range.most);
  };
  Plan draft{.crossing_time = value(time_)};
  for (int i = 0; i < scene_.vehicles; ++i) {
    Track track{.id = scene_.scenario.vehicles[i].id};
    const auto add_knot = [&](double share) {
      const Node& node = node_at(i, share);
      track.times.push_back(share * draft.crossing_time);
      track.states.push_back({value(node.yaw_rate), value(node.sideslip), value(node.speed), value(node.x),
                              value(node.y), value(node.heading)});
    };
    add_knot(0.0);
    for (const Interval& interval : intervals_[i]) {
      track.controls.push_back({value(interval.acceleration), value(interval.steering)});
      add_knot(interval.end);
    }
    draft.vehicles.push_back(std::move(track));
  }
  return draft;
}

}  // namespace lanefree::dual
