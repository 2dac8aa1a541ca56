#include "sim/driven_run.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geometry/vector.hpp"
#include "io/csv.hpp"
#include "model/errors.hpp"
#include "sim/noise.hpp"
#include "sim/tracker.hpp"

namespace lanefree::sim {
namespace {

constexpr int steps_per_row = 2;     // 50 ms
constexpr int steps_per_sample = 4;  // 0.1 s, as in a plan's trace

}  // namespace

DrivenPath drive_vehicle(const Scenario& actual, const std::string& type, const Reference& reference,
                         std::uint64_t seed, std::size_t index) {
  const Errors errors = scaled(actual.errors);
  if (!has_errors(errors)) {
    const VehicleType& body = actual.types.at(type);
    const auto at = [&](std::int64_t step) { return reference.states.begin() + (step - reference.first_step); };
    return {body.length, body.width, reference.enters, {at(reference.enters), at(reference.leaves + 1)}};
  }
  Random random = stream_of(seed, Stream::vehicles, index);
  const Deviations deviations = draw_deviations(errors, random);
  return drive_reference(reference, {actual.types.at(type), actual.sideslip_in_course}, errors, deviations, random);
}

DrivenPath walked_path(const Walk& walk) {
  DrivenPath path{pedestrian_size,
                  pedestrian_size,
                  static_cast<std::int64_t>(std::ceil(walk.start / Reference::step)),
                  {},
                  RoadUserKind::pedestrian};
  const double speed = norm(walk.to - walk.from) / (walk.end - walk.start);
  for (auto step = path.first_step; static_cast<double>(step) * Reference::step <= walk.end; ++step) {
    const Pose pose = pose_on(walk, static_cast<double>(step) * Reference::step);
    path.states.push_back({.speed = speed, .x = pose.x, .y = pose.y, .heading = pose.heading});
  }
  return path;
}

DrivenRun::DrivenRun(const Scenario& actual, const flow::Job& job) : actual_(actual), job_(job), judge_(actual) {
  if (job.record && has_errors(actual.errors)) {
    outcome_.trace = Trace{.step = steps_per_sample * Reference::step, .crossing_time = flow::trace_length(job)};
  }
  if (!job.driven.empty()) file_.emplace(job.driven).write("id,time,x,y,heading,length,width,speed\n");
}

void DrivenRun::add(std::size_t index, const Track& track) {
  const Reference reference = reference_of({actual_.types.at(track.type), actual_.sideslip_in_course}, track);
  DrivenPath path = drive_vehicle(actual_, track.type, reference, job_.request.seed, index);
  double along = 0.0;
  double across = 0.0;
  for (std::int64_t step = path.first_step; step < path.end_step(); ++step) {
    const TrackingError error = tracking_error(reference, static_cast<double>(step) * Reference::step, path.at(step));
    along = std::max(along, std::abs(error.along));
    across = std::max(across, std::abs(error.across));
  }
  ++outcome_.vehicles;
  outcome_.errors_along.push_back(along);
  outcome_.errors_across.push_back(across);
  write_rows(track.id, path);
  trace(track, path);
  judge_.add(std::move(path));
}

void DrivenRun::add_person(const std::string& id, DrivenPath path) {
  const bool drives = path.kind == RoadUserKind::human;
  outcome_.vehicles += drives ? 1 : 0;
  ++(drives ? outcome_.human_drivers : outcome_.pedestrians);
  write_rows(id, path);
  judge_.add(std::move(path));
}

void DrivenRun::write_rows(const std::string& name, const DrivenPath& path) {
  if (!file_) return;
  const std::string id = csv_cell(name);
  std::string rows;
  for (std::int64_t step = path.first_step; step < path.end_step(); ++step) {
    if (step % steps_per_row != 0) continue;
    const State& state = path.at(step);
    fmt::format_to(std::back_inserter(rows), "{},{:.2f},{:.3f},{:.3f},{:.4f},{},{},{:.2f}\n", id,
                   static_cast<double>(step) * Reference::step, state.x, state.y, state.heading, path.length,
                   path.width, state.speed);
  }
  file_->write(rows);
}

void DrivenRun::trace(const Track& track, const DrivenPath& path) {
  if (!outcome_.trace) return;
  const std::int64_t start = std::llround(job_.warm_up / Reference::step);
  const std::int64_t end = start + std::llround(outcome_.trace->crossing_time / Reference::step);
  TraceVehicle vehicle{track.id, track.type, path.length, path.width};
  for (std::int64_t step = std::max(path.first_step, start); step < path.end_step() && step <= end; ++step) {
    if ((step - start) % steps_per_sample != 0) continue;
    if (vehicle.samples.empty()) vehicle.first_step = static_cast<int>((step - start) / steps_per_sample);
    vehicle.samples.push_back({pose_of(path.at(step)), path.at(step).speed});
  }
  if (!vehicle.samples.empty()) outcome_.trace->vehicles.push_back(std::move(vehicle));
}

flow::DrivenOutcome DrivenRun::finish() {
  if (file_) file_->finish();
  const ContactFindings& found = judge_.findings();
  outcome_.contacts = static_cast<int>(found.impacts.size());
  outcome_.kerb_strikes = found.kerb_strikes;
  outcome_.least_gap = found.least_gap;
  outcome_.least_pedestrian_gap = found.least_pedestrian_gap;
  outcome_.least_time_to_collision = found.least_time_to_collision;
  return std::move(outcome_);
}

}  // namespace lanefree::sim
