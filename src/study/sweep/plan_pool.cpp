#include "study/sweep/plan_pool.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "base/interrupt.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/io.hpp"
#include "model/dynamics.hpp"
#include "model/road.hpp"
#include "report/stored_plan.hpp"
#include "results/digest.hpp"

namespace lanefree {
namespace {

constexpr double need_sample_step = 0.005;  // s; yaw rate and sideslip are flat at their peaks
constexpr double pool_rounding = 1e-9;

constexpr std::array upper_limits = {&VehicleType::max_speed,
                                     &VehicleType::max_acceleration,
                                     &VehicleType::max_deceleration,
                                     &VehicleType::max_steering,
                                     &VehicleType::max_yaw_rate,
                                     &VehicleType::max_sideslip,
                                     &VehicleType::max_lateral_acceleration};

/// Leaves out all that only judges a motion. A plan for another mass or start could pass only by missing its goal.
std::string motion_of(const Scenario& batch) {
  Scenario motion{.sideslip_in_course = batch.sideslip_in_course, .types = batch.types, .vehicles = batch.vehicles};
  for (auto& [name, type] : motion.types) {
    for (const auto limit : upper_limits) type.*limit = 0.0;
    type.min_speed = type.length = type.width = 0.0;
  }
  return digest(scenario_toml(motion));
}

VehicleType no_needs() {
  VehicleType needs{.min_speed = INFINITY};
  for (const auto limit : upper_limits) needs.*limit = 0.0;
  return needs;
}

void add_needs(const Scenario& batch, const Vehicle& vehicle, const Track& track, VehicleType& needs) {
  const auto need = [](double& limit, double used) { limit = std::max(limit, used); };
  for (const Control& control : track.controls) {
    need(needs.max_acceleration, control.acceleration);
    need(needs.max_deceleration, -control.acceleration);
    need(needs.max_steering, std::abs(control.steering));
  }
  std::vector<double> times = track.times;
  for (int k = 1; k * need_sample_step < track.times.back(); ++k) times.push_back(k * need_sample_step);
  std::ranges::sort(times);
  for (const State& state : drive(dynamics_of(batch, vehicle), start_state(vehicle), track, times)) {
    needs.min_speed = std::min(needs.min_speed, state.speed);
    need(needs.max_speed, state.speed);
    need(needs.max_yaw_rate, std::abs(state.yaw_rate));
    need(needs.max_sideslip, std::abs(state.sideslip));
    need(needs.max_lateral_acceleration, std::abs(state.speed * state.yaw_rate));
  }
}

/// Each limit is no tighter than where the plan was found, or else no tighter than the plan needs.
bool limits_allow(const Offer& offer, const Scenario& batch) {
  for (const auto& [name, needs] : offer.needs) {
    const VehicleType& there = offer.source.types.at(name);
    const VehicleType& here = batch.types.at(name);
    if (here.min_speed > std::max(there.min_speed, needs.min_speed) + pool_rounding) return false;
    for (const auto limit : upper_limits) {
      if (here.*limit < std::min(there.*limit, needs.*limit) - pool_rounding) return false;
    }
  }
  return true;
}

/// No gap falls further short of its margin than it did where the plan was found.
bool margins_allow(const Offer& offer, const Scenario& batch, const Score& score) {
  const auto shortfall = [](double margin, std::optional<double> gap) {
    return std::max(0.0, margin - gap.value_or(margin));
  };
  return shortfall(batch.safety.vehicle_margin, score.least_vehicle_gap) <=
             shortfall(offer.source.safety.vehicle_margin, offer.score.least_vehicle_gap) + pool_rounding &&
         shortfall(batch.safety.road_margin, score.least_road_gap) <=
             shortfall(offer.source.safety.road_margin, offer.score.least_road_gap) + pool_rounding;
}

/// Whether any gap may be wider here than where the plan was found.
bool has_more_room(const Offer& offer, const Scenario& batch) {
  const auto smaller = [&](const auto& entry) {
    const VehicleType& there = offer.source.types.at(entry.first);
    return entry.second.length < there.length || entry.second.width < there.width;
  };
  return std::ranges::any_of(batch.types, smaller) || kerbs(batch) != kerbs(offer.source);
}

}  // namespace

Offer make_offer(const Scenario& batch, std::filesystem::path file) {
  const report::StoredPlan stored = report::load_stored_plan(batch, file);
  Offer offer{.file = std::move(file), .score = stored.score, .motion = motion_of(batch), .source = batch};
  offer.source.vehicles = std::vector<Vehicle>();
  for (const Track& track : stored.plan.vehicles) {
    const Vehicle& vehicle = *std::ranges::find(batch.vehicles, track.id, &Vehicle::id);
    add_needs(batch, vehicle, track, offer.needs.try_emplace(vehicle.type, no_needs()).first->second);
  }
  return offer;
}

PlanPool::PlanPool(std::vector<Offer> offers) : offers_(std::move(offers)) {
  std::ranges::stable_sort(offers_, {}, [](const Offer& one) { return std::tie(one.motion, one.score.crossing_time); });
}

bool PlanPool::improve(const Scenario& batch, Crossing& crossing) const {
  const std::string motion = motion_of(batch);
  for (auto next = std::ranges::lower_bound(offers_, motion, {}, &Offer::motion);
       next != offers_.end() && next->motion == motion; ++next) {
    const Offer& offer = *next;
    if (offer.score.crossing_time >= crossing.figures.crossing_time.value_or(INFINITY)) break;
    if (!limits_allow(offer, batch)) continue;
    if (!has_more_room(offer, batch) && !margins_allow(offer, batch, offer.score)) continue;
    throw_if_interrupted();
    Plan plan = load_plan(offer.file);
    const Verdict verdict = verify(batch, plan);
    if (!verdict.ok || !margins_allow(offer, batch, verdict.score)) continue;
    adopt_plan(crossing, std::move(plan), verdict.score);
    crossing.notes.clear();
    return true;
  }
  return false;
}

}  // namespace lanefree
