#pragma once

#include "lanefree/flow.hpp"

// The members of each record of a flow's results, listed once. JSON, its reader and the CSV tables all come from these
// lists, and results.schema.json says what each key means.
namespace lanefree {

/// A text that is null in JSON where it is empty.
struct Nullable {
  std::string& text;
};

/// A value whose key is left out where it is empty.
template <class Value>
struct Omissible {
  Value& value;
};
template <class Value>
Omissible(Value&) -> Omissible<Value>;

template <class Visit>
void members(Score& score, Visit&& visit) {
  visit("time_bound", score.time_bound);
  visit("least_vehicle_gap", score.least_vehicle_gap);
  visit("least_road_gap", score.least_road_gap);
  visit("peak_lateral_acceleration", score.peak_lateral_acceleration);
  visit("peak_jerk", score.peak_jerk);
  visit("acceleration_effort", score.acceleration_effort);
  visit("least_pedestrian_gap", Omissible{score.least_pedestrian_gap});
}

template <class Visit>
void members(Service& service, Visit&& visit) {
  visit("volume", service.volume);
  visit("served", service.served);
  visit("capacity", service.capacity);
  visit("volume_to_capacity", service.volume_to_capacity);
  visit("mean_delay", service.mean_delay);
  visit("mean_delay_interval", service.mean_delay_interval);
  visit("delay_95", service.delay_95);
  visit("delay_is_lower_bound", service.delay_is_lower_bound);
  visit("level_of_service", Nullable{service.level_of_service});
  visit("queue_95", service.queue_95);
}

template <class Visit>
void members(MovementService& movement, Visit&& visit) {
  visit("movement", movement.name);
  visit("from", movement.way.from);
  visit("to", movement.way.to);
  members(movement.service, visit);
  visit("saturation_flow", movement.saturation_flow);
  visit("manual_capacity", movement.manual_capacity);
  visit("manual_delay", movement.manual_delay);
}

template <class Visit>
void members(ApproachService& approach, Visit&& visit) {
  visit("approach", approach.name);
  visit("from", approach.leg);
  members(approach.service, visit);
}

template <class Visit>
void members(FlowPoint& point, Visit&& visit) {
  visit("offered", point.offered);
  visit("served", point.served);
  visit("mean_delay", point.mean_delay);
  visit("delay_is_lower_bound", point.delay_is_lower_bound);
  visit("runs", point.runs);
}

template <class Visit>
void members(FlowTiming& timing, Visit&& visit) {
  visit("offered", timing.offered);
  visit("real_time_factor", timing.real_time_factor);
  visit("median_latency", timing.median_latency);
  visit("latency_99", timing.latency_99);
  visit("worst_latency", timing.worst_latency);
}

template <class Visit>
void members(CheckRuns& side, Visit&& visit) {
  std::optional<double> growth = side.runs > 0 ? std::optional(side.growth) : std::nullopt;
  visit("offered", side.offered);
  visit("growth", growth);
  visit("runs", side.runs);
  visit("agrees", side.agrees);
  side.growth = growth.value_or(0.0);
}

template <class Visit>
void members(CapacityCheck& check, Visit&& visit) {
  bool passed = check.passed();
  visit("search_duration", check.search_duration);
  visit("estimate", check.estimate);
  visit("passed", passed);
  visit("seconds", check.seconds);
  visit("under", check.under);
  visit("over", check.over);
}

template <class Visit>
void members(RoundaboutShape& shape, Visit&& visit) {
  visit("outer_radius", shape.outer_radius);
  visit("island_radius", shape.island_radius);
  visit("lanes", shape.lanes);
}

template <class Visit>
void members(Distribution& values, Visit&& visit) {
  visit("median", values.median);
  visit("percentile_95", values.percentile_95);
  visit("most", values.most);
}

template <class Visit>
void members(Ride& ride, Visit&& visit) {
  visit("acceleration", ride.acceleration);
  visit("lateral_acceleration", ride.lateral_acceleration);
  visit("jerk", ride.jerk);
  visit("stops", ride.stops);
  visit("energy", ride.energy);
}

/// Its contacts are a key of the control.
template <class Visit>
void members(Driven& driven, Visit&& visit) {
  visit("vehicles", driven.vehicles);
  visit("kerb_strikes", driven.kerb_strikes);
  visit("least_gap", driven.least_gap);
  visit("error_along", driven.error_along);
  visit("error_across", driven.error_across);
  visit("pedestrians", driven.pedestrians);
  visit("human_drivers", driven.human_drivers);
  visit("least_pedestrian_gap", driven.least_pedestrian_gap);
  visit("least_time_to_collision", driven.least_time_to_collision);
}

template <class Visit>
void members(PedestrianService& service, Visit&& visit) {
  visit("leg", Nullable{service.leg});
  visit("volume", service.volume);
  visit("served", service.served);
  visit("mean_delay", service.mean_delay);
  visit("delay_95", service.delay_95);
  visit("longest_delay", service.longest_delay);
  visit("delay_is_lower_bound", service.delay_is_lower_bound);
  visit("level_of_service", Nullable{service.level_of_service});
}

template <class Visit>
void members(BreakdownResult& result, Visit&& visit) {
  visit("offered", result.offered);
  visit("events", result.events);
  visit("with_contact", result.with_contact);
  visit("impact_speed", result.impact_speed);
  visit("recovery_time", result.recovery_time);
}

/// Both are null where there were neither errors nor people.
template <class Visit>
void contact_members(std::optional<Driven>& driven, Visit&& visit) {
  std::optional<int> contacts = driven ? std::optional(driven->contacts) : std::nullopt;
  std::optional<bool> unsafe = driven ? std::optional(driven->contacts > 0) : std::nullopt;
  visit("contacts", contacts);
  visit("unsafe", unsafe);
  if (contacts) (driven ? *driven : driven.emplace()).contacts = *contacts;
}

/// What capacity.csv says of a control.
template <class Visit>
void capacity_members(FlowControlResult& control, Visit&& visit) {
  visit("capacity", control.capacity);
  visit("capacity_interval", control.capacity_interval);
  visit("saturation_flow", control.saturation_flow);
  visit("runs", control.tally.runs);
  visit("rejected", control.tally.rejected);
  visit("gridlocks", control.tally.gridlocks);
  visit("collisions", control.tally.collisions);
  visit("arrived", control.tally.arrived);
  visit("left", control.tally.left);
  visit("inside", control.tally.inside);
  visit("waiting", control.tally.waiting);
  visit("capacity_withheld", Nullable{control.capacity_withheld});
  visit("family", control.family);
  visit("failure", Nullable{control.failure});
  visit("ceiling", control.ceiling);
  contact_members(control.driven, visit);
}

/// Its timings are left out, as they depend on the machine.
template <class Visit>
void members(FlowControlResult& control, Visit&& visit) {
  visit("name", control.name);
  visit("tracking", Omissible{control.driven});  // before its contacts, which a reader adds to it
  capacity_members(control, visit);
  visit("ceiling_reason", Omissible{control.ceiling_reason});
  visit("design", Omissible{control.design});
  visit("roundabout", Omissible{control.roundabout});
  visit("capacity_checks", control.capacity_checks);
  visit("critical_movements", control.critical_movements);
  visit("overall", control.overall);
  visit("approaches", control.approaches);
  visit("movements", control.movements);
  visit("points", control.points);
  visit("scenario", control.scenario_file);
  visit("plan", Omissible{control.plan_file});
  visit("score", Omissible{control.score});
  visit("trace", Omissible{control.trace_file});
  visit("capacity_trace", Omissible{control.capacity_trace_file});
  visit("driven", Omissible{control.driven_file});
  visit("ride", Omissible{control.ride});
  visit("breakdowns", Omissible{control.breakdowns});
  visit("pedestrians", Omissible{control.pedestrians});
  visit("crossings", Omissible{control.crossings});
}

}  // namespace lanefree
