// Jobs and their results as MessagePack, which keeps every bit of a double.

#include <concepts>
#include <nlohmann/json.hpp>

#include "base/json_optional.hpp"
#include "model/field.hpp"
#include "signal/sumo/job.hpp"

/// Settings go by the keys that a scenario gives them.
template <class Settings>
requires std::same_as<Settings, lanefree::SignalSettings> || std::same_as<Settings, lanefree::Driver>
struct nlohmann::adl_serializer<Settings> {
  static void to_json(json& out, Settings settings) {
    for (const lanefree::Field& field : fields(settings)) {
      std::visit([&](auto* value) { out[field.key] = *value; }, field.value);
    }
  }
  static void from_json(const json& in, Settings& settings) {
    for (const lanefree::Field& field : fields(settings)) {
      std::visit([&](auto* value) { in.at(field.key).get_to(*value); }, field.value);
    }
  }
};

template <>
struct nlohmann::adl_serializer<lanefree::Crosswalk> {
  static void to_json(json& out, const lanefree::Crosswalk& one) {
    out = {one.leg,     one.volume,   one.near,     one.far,       one.length,   one.start.x,
           one.start.y, one.across.x, one.across.y, one.outward.x, one.outward.y};
  }
  static void from_json(const json& in, lanefree::Crosswalk& one) {
    one = {in.at(0),
           in.at(1),
           in.at(2),
           in.at(3),
           in.at(4),
           {in.at(5), in.at(6)},
           {in.at(7), in.at(8)},
           {in.at(9), in.at(10)}};
  }
};

template <>
struct nlohmann::adl_serializer<lanefree::Pedestrian> {
  static void to_json(json& out, const lanefree::Pedestrian& one) {
    out = {one.time, one.leg, one.from_right, one.speed, one.start_up, one.place};
  }
  static void from_json(const json& in, lanefree::Pedestrian& one) {
    one = {in.at(0), in.at(1), in.at(2), in.at(3), in.at(4), in.at(5)};
  }
};

template <>
struct nlohmann::adl_serializer<lanefree::Passage> {
  static void to_json(json& out, const lanefree::Passage& one) { out = {one.entered, one.left}; }
  static void from_json(const json& in, lanefree::Passage& one) {
    in.at(0).get_to(one.entered);
    in.at(1).get_to(one.left);
  }
};

template <>
struct nlohmann::adl_serializer<lanefree::LightChange> {
  static void to_json(json& out, const lanefree::LightChange& one) { out = {one.time, one.light}; }
  static void from_json(const json& in, lanefree::LightChange& one) { one = {in.at(0), in.at(1)}; }
};

namespace lanefree::signals {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Link, from_lane, to_lane)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PhaseTiming, green, yellow, all_red, min_green, max_green, passage_time, recall)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SignalPhase, aspects, barrier, ring, timing)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SignalCrossing, leg, phase, walk, clearance, flow, exits)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Layout, links, phases, crossings)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Opening, stage, progress)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Program, layout, settings, policy, opening, continuous)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GapHeadways, critical, follow_up, heavy_critical, heavy_follow_up)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Body, length, width)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Performance, body, length, acceleration, deceleration, entry_speed, crossing_speed,
                                   driver)

// Points go as pairs of numbers: a conversion of their own would clash with that of the stored formats.
void to_json(nlohmann::json& out, const LinkGeometry& link) {
  std::vector<std::array<double, 2>> points = {{link.ahead.x, link.ahead.y}, {link.onward.x, link.onward.y}};
  for (const Point point : link.path) points.push_back({point.x, point.y});
  out = {points, link.leg, link.rank, link.setback, link.waiting_point, link.turns_on_red, link.headways, link.lead_in};
}
void from_json(const nlohmann::json& in, LinkGeometry& link) {
  Path points;
  for (const nlohmann::json& point : in.at(0)) points.push_back({point.at(0), point.at(1)});
  link = {Path(points.begin() + 2, points.end()),
          points[0],
          points[1],
          in.at(1),
          in.at(2),
          in.at(3),
          in.at(4),
          in.at(5),
          in.at(6),
          in.at(7)};
}
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BodyFindings, contacts, least_gap, least_pedestrian_gap, least_time_to_collision)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(JunctionGeometry, links, bodies, narrowest_lane)

}  // namespace lanefree::signals

namespace lanefree::sumo {

// Samples, arrivals and their results are many, so they go without their keys.
void to_json(nlohmann::json& out, const Sample& sample) {
  out = std::array{sample.x, sample.y, sample.angle, sample.speed};
}
void from_json(const nlohmann::json& in, Sample& sample) { sample = {in.at(0), in.at(1), in.at(2), in.at(3)}; }
void to_json(nlohmann::json& out, const Due& due) { out = {due.time, due.choice, due.kind}; }
void from_json(const nlohmann::json& in, Due& due) { due = {in.at(0), in.at(1), in.at(2)}; }
void to_json(nlohmann::json& out, const TripResult& trip) {
  out = {trip.entry_time, trip.line_time, trip.finish_time, trip.line_speed, trip.first_sample, trip.samples};
}
void from_json(const nlohmann::json& in, TripResult& trip) {
  in.at(0).get_to(trip.entry_time);
  in.at(1).get_to(trip.line_time);
  in.at(2).get_to(trip.finish_time);
  in.at(3).get_to(trip.line_speed);
  in.at(4).get_to(trip.first_sample);
  in.at(5).get_to(trip.samples);
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Trip, id, link, exit_edge, to_arm, to_line, finish, headway, exit_speed, performance)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Kind, id, driver)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LaneChoice, trip, route, lane, gate, removal, speed_factor, time_gap_scale,
                                   equivalent)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Stream, kinds, choices, arrivals, feeder, duration)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Recording, every, first, last)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(People, crosswalks, arrivals, drivers, margin, keeps_motions)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, net, routes, trips, stream, program, geometry, seed, recording, people)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Motion, first_step, states)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PeopleResult, walks, lights, findings, people, vehicles)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AspectChange, time, aspects)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(JobResult, trips, changes, shown, end_time, collisions, gridlock, people)

namespace {

std::string packed(const nlohmann::json& value) {
  std::string bytes;
  nlohmann::json::to_msgpack(value, bytes);
  return bytes;
}

}  // namespace

std::string encode(const Job& job) { return packed(job); }
std::string encode(const JobResult& result) { return packed(result); }
Job decode_job(const std::string& bytes) { return nlohmann::json::from_msgpack(bytes).get<Job>(); }
JobResult decode_result(const std::string& bytes) { return nlohmann::json::from_msgpack(bytes).get<JobResult>(); }

}  // namespace lanefree::sumo
