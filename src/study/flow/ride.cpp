#include "study/flow/ride.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "geometry/vector.hpp"
#include "model/limits.hpp"

namespace lanefree::flow {
namespace ride {
namespace {

struct Trip {
  double acceleration = 0.0;
  double lateral_acceleration = 0.0;
  double jerk = 0.0;
  int stops = 0;
  double energy = 0.0;  // J
};

/// N on a level road. The coefficients are our own, typical of a car, whose drag area is scaled to the type's mass.
double road_load(double mass, double speed) {
  constexpr double rolling = 0.01 * 9.81;  // N/kg
  constexpr double air_density = 1.2;      // kg/m³
  constexpr double car_drag_area = 0.7;    // m²
  const double drag_area = car_drag_area * std::pow(mass / VehicleType().mass, 2.0 / 3);
  return rolling * mass + air_density * drag_area * speed * speed / 2;
}

Trip trip_of(std::span<const TraceSample> samples, double step, double mass) {
  constexpr double standing = 0.1;  // m/s, as SUMO counts a halt
  constexpr double moving = 2.0;    // m/s; creeping up a queue is part of one stop
  const auto window = static_cast<std::size_t>(std::ceil(limits::jerk_window / step - 1e-6));
  Trip trip;
  std::vector<Point> felt;
  bool stopped = false;
  for (std::size_t k = 0; k + 1 < samples.size(); ++k) {
    const TraceSample& from = samples[k];
    const TraceSample& to = samples[k + 1];
    const double speed = (from.speed + to.speed) / 2;
    felt.push_back({(to.speed - from.speed) / step, speed * (to.pose.heading - from.pose.heading) / step});
    trip.acceleration = std::max(trip.acceleration, std::abs(felt[k].x));
    trip.lateral_acceleration = std::max(trip.lateral_acceleration, std::abs(felt[k].y));
    if (k >= window) trip.jerk = std::max(trip.jerk, norm(felt[k] - felt[k - window]) / (window * step));
    trip.energy += std::max(mass * felt[k].x + road_load(mass, speed), 0.0) * speed * step;
    trip.stops += !stopped && to.speed < standing ? 1 : 0;
    stopped = to.speed < (stopped ? moving : standing);
  }
  return trip;
}

std::vector<Trip> trips_in(const Trace& trace, const Site& site, const Run& run) {
  std::map<std::string, Passage> passages;
  for (std::size_t k = 0; k < run.arrivals.size(); ++k) {
    passages[arrival_id(site.road, run.arrivals[k], k)] = run.outcome.passages[k];
  }
  const double start = run.spec.window.start;
  std::vector<Trip> trips;
  for (const TraceVehicle& vehicle : trace.vehicles) {
    const auto [entered, left] = passages[vehicle.id];
    if (!entered || !left || *entered < start || *left > start + trace.crossing_time) continue;
    const auto sample_at = [&](double time) {
      const double place = std::ceil((time - start) / trace.step) - vehicle.first_step;
      return vehicle.samples.begin() +
             static_cast<std::ptrdiff_t>(std::clamp(place, 0.0, static_cast<double>(vehicle.samples.size())));
    };
    trips.push_back(
        trip_of({sample_at(*entered), sample_at(*left)}, trace.step, site.scenario.types.at(vehicle.type).mass));
  }
  return trips;
}

}  // namespace
}  // namespace ride

Distribution distribution_of(std::vector<double> values) {
  std::ranges::sort(values);
  const auto ranked = [&](double share) {
    return values[static_cast<std::size_t>(std::ceil(share * static_cast<double>(values.size()))) - 1];
  };
  return {ranked(0.5), ranked(0.95), values.back()};
}

std::optional<Ride> measure_ride(const Site& site, const Run& run) {
  const std::optional<DrivenOutcome>& driven = run.outcome.driven;
  const std::optional<Trace>& trace = driven && driven->trace ? driven->trace : run.outcome.trace;
  if (!trace) return std::nullopt;
  const std::vector<ride::Trip> trips = ride::trips_in(*trace, site, run);
  if (trips.empty()) return std::nullopt;
  const auto peaks = [&](double ride::Trip::*peak) {
    std::vector<double> values;
    values.reserve(trips.size());
    for (const ride::Trip& trip : trips) values.push_back(trip.*peak);
    return distribution_of(std::move(values));
  };
  Ride measured{peaks(&ride::Trip::acceleration), peaks(&ride::Trip::lateral_acceleration), peaks(&ride::Trip::jerk)};
  for (const ride::Trip& trip : trips) {
    measured.stops += trip.stops;
    measured.energy += trip.energy / 1000;
  }
  measured.stops /= static_cast<double>(trips.size());
  measured.energy /= static_cast<double>(trips.size());
  return measured;
}

void shorten_trace(Trace& trace, double seconds) {
  if (trace.crossing_time <= seconds) return;
  const int last = static_cast<int>(seconds / trace.step + 1e-6);
  trace.crossing_time = seconds;
  std::erase_if(trace.vehicles, [&](const TraceVehicle& vehicle) { return vehicle.first_step > last; });
  for (TraceVehicle& vehicle : trace.vehicles) {
    vehicle.samples.resize(std::min<std::size_t>(vehicle.samples.size(), last + 1 - vehicle.first_step));
  }
  const auto is_late = [&](const LightChange& change) { return change.time > seconds; };
  for (SignalHead& head : trace.signal_heads) std::erase_if(head.changes, is_late);
  for (WalkSignal& signal : trace.walk_signals) std::erase_if(signal.changes, is_late);
}

}  // namespace lanefree::flow
