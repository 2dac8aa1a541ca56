#include "plan/lanes/batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <list>

#include "lanefree/error.hpp"
#include "model/check.hpp"
#include "plan/lanes/batch_lanes.hpp"
#include "plan/lanes/batch_schedule.hpp"
#include "plan/lanes/tracking.hpp"

namespace lanefree::lanes {
namespace {

/// A batch's tracks are steered after it is booked. Where the verifier finds that they needed more room, the next.
constexpr std::array<Allowance, 3> allowances = {{{0.02, 0.99, 0.9}, {0.06, 0.93, 0.7}, {0.15, 0.8, 0.45}}};

/// m more between the junction and lined-up vehicles, where a long one would otherwise sweep over those that wait.
constexpr std::array<double, 3> clearances = {0.0, 5.0, 15.0};

/// Between them and the fastest run, these show how the body swings at any speed.
std::vector<SpeedPolicy> slow_starts(const Route& route) {
  const VehicleType& type = route.limits.type;
  const double crawl = std::clamp(2.0, type.min_speed, type.max_speed);  // m/s
  return {{type.min_speed}, {crawl, 0.0, {0.0, never, crawl}}};
}

void describe_moves(const Scenario& batch, ReservedBatch& result) {
  int slowed = 0;
  int starts = 0;
  int goals = 0;
  for (std::size_t i = 0; i < batch.vehicles.size(); ++i) {
    const Vehicle& asked = batch.vehicles[i];
    const Vehicle& planned = result.planned.vehicles[i];
    slowed += planned.speed != asked.speed ? 1 : 0;
    starts += planned.start != asked.start ? 1 : 0;
    goals += planned.goal != asked.goal ? 1 : 0;
    result.moved_starts += planned.speed != asked.speed || planned.start != asked.start ? 1 : 0;
  }
  std::vector<std::string> changes;
  if (slowed > 0) changes.push_back(fmt::format("{} started slower, to give way or to turn", slowed));
  if (starts > 0) changes.push_back(fmt::format("{} had the start moved into single file in a lane", starts));
  if (goals > 0) changes.push_back(fmt::format("{} had the goal moved into single file in a lane", goals));
  if (changes.empty()) return;
  result.note =
      fmt::format("{}. The scenario stored with the plan is the one that was planned.", fmt::join(changes, "; "));
}

/// The moved batch is stored with its plan, so it must be a scenario that can be opened again.
bool fits_the_road(const std::vector<Placed>& moved, ReservedBatch& result) {
  for (std::size_t i = 0; i < moved.size(); ++i) result.planned.vehicles[i] = moved[i].vehicle;
  try {
    check_scenario(result.planned);
    return true;
  } catch (const InputError& error) {
    result.note = fmt::format("in single file, the vehicles do not fit: {}.", error.what());
    return false;
  }
}

}  // namespace

class BatchReserver::Planner {
 public:
  Planner(const Scenario& scenario, Policy policy) : roadway_(scenario), table_(scenario.safety, policy) {}

  ReservedBatch cross(const Scenario& batch) {
    ReservedBatch result{.planned = batch};
    std::vector<Placed> standing;
    try {
      standing = as_they_stand(roadway_, batch.vehicles);
    } catch (const InputError& error) {
      result.note = fmt::format("{}.", error.what());
      return result;
    }
    for (const bool wide : {false, true}) {
      const auto holds_lined_up = [&](double clearance) {
        const std::vector<Placed> moved = lined_up(roadway_, standing, clearance);
        return fits_the_road(moved, result) && plan(moved, wide, result);
      };
      if (!plan(standing, wide, result) && std::ranges::none_of(clearances, holds_lined_up)) continue;
      result.note.clear();
      describe_moves(batch, result);
      break;
    }
    return result;
  }

 private:
  struct Known {
    Vehicle vehicle;
    RoadLink link;
    const Allowance* allowance = nullptr;
    bool wide = false;  ///< a wide turn was tried
    std::optional<Route> route;
  };

  const std::optional<Route>& course_of(const Placed& placed, const Allowance& allowance, bool wide) {
    const Vehicle& vehicle = placed.vehicle;
    for (const Known& known : known_) {
      if (known.allowance != &allowance || known.link != placed.link || known.vehicle != vehicle) continue;
      if (known.wide == wide || (wide && known.route)) return known.route;
    }
    const RouteRequest request{.link = placed.link,
                               .type = roadway_.scenario.types.at(vehicle.type),
                               .start = vehicle.start,
                               .goal = vehicle.goal,
                               .start_speed = vehicle.speed,
                               .allowance = allowance,
                               .may_turn_wide = wide,
                               .other_policies = slow_starts};
    known_.push_back({vehicle, placed.link, &allowance, wide, fit_route(roadway_, request)});
    return known_.back().route;
  }

  /// Gives the result a verified plan, or else the reason for none.
  bool plan(const std::vector<Placed>& batch, bool wide, ReservedBatch& result) {
    result.note = "no order was found in which the vehicles can cross in their lanes.";
    const auto order = order_of_coming(roadway_, batch);
    if (!order) return false;
    for (const Allowance& allowance : allowances) {
      std::vector<const Route*> routes;
      for (const std::size_t index : *order) {
        const std::optional<Route>& route = course_of(batch[index], allowance, wide);
        if (!route) {
          result.note =
              fmt::format("vehicle \"{}\" cannot keep to its lanes, even alone on the road.", batch[index].vehicle.id);
          return false;
        }
        routes.push_back(&*route);
      }
      const auto profiles = schedule_batch(routes, table_);
      if (!profiles) return false;
      Plan driven{profiles->front().back().time, std::vector<Track>(batch.size()), roadway_.edges};
      for (std::size_t k = 0; k < routes.size(); ++k) {
        const std::size_t index = (*order)[k];
        Vehicle& vehicle = result.planned.vehicles[index] = batch[index].vehicle;
        vehicle.speed = (*profiles)[k].front().speed;
        driven.vehicles[index] =
            without_idle_knots(follow(routes[k]->dynamics, routes[k]->reference, vehicle.start, (*profiles)[k]));
        driven.vehicles[index].id = vehicle.id;
      }
      if (adopt(std::move(driven), result)) return true;
    }
    return false;
  }

  static bool adopt(Plan driven, ReservedBatch& result) {
    const Verdict verdict = verify(result.planned, driven);
    if (!verdict.ok) {
      result.note = fmt::format("the verifier rejected the plan: {}.", verdict.faults.front().message);
      return false;
    }
    result.plan = std::move(driven);
    result.score = verdict.score;
    return true;
  }

  Roadway roadway_;
  ReservationTable table_;
  std::list<Known> known_;  ///< the table points into it
};

BatchReserver::BatchReserver(const Scenario& scenario, Policy policy)
    : planner_(std::make_unique<Planner>(scenario, policy)) {}

BatchReserver::~BatchReserver() = default;

ReservedBatch BatchReserver::cross(const Scenario& batch) { return planner_->cross(batch); }

}  // namespace lanefree::lanes
