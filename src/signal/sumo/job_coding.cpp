// Jobs and their results as MessagePack, which keeps every bit of a double.

#include <nlohmann/json.hpp>

#include "base/json_optional.hpp"
#include "model/field.hpp"
#include "signal/sumo/job.hpp"

template <>
struct nlohmann::adl_serializer<lanefree::SignalSettings> {
  static void to_json(json& out, lanefree::SignalSettings settings) {
    for (const lanefree::Field& field : fields(settings)) {
      std::visit([&](auto* value) { out[field.key] = *value; }, field.value);
    }
  }
  static void from_json(const json& in, lanefree::SignalSettings& settings) {
    for (const lanefree::Field& field : fields(settings)) {
      std::visit([&](auto* value) { in.at(field.key).get_to(*value); }, field.value);
    }
  }
};

namespace lanefree::signals {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Link, from_lane, to_lane)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Layout, links, phases)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Opening, phase, progress)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Program, layout, settings, policy, opening, continuous)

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

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Trip, id, link, exit_edge, to_arm, to_line, finish, deceleration, headway,
                                   entry_speed, exit_speed)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Kind, id, length, time_gap, standstill_gap)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Course, trip, route, lane, gate, removal, speed_factor)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Stream, kinds, choices, arrivals, known_ratios, feeder, duration)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Recording, every, first, last)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Job, net, routes, trips, stream, program, seed, recording)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(AspectChange, time, aspects)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(JobResult, trips, changes, end_time, collisions, gridlock)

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
