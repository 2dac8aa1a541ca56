#include <fmt/core.h>

#include "control/entry.hpp"
#include "control/reservation/reservation.hpp"
#include "plan/lanes/batch.hpp"
#include "sim/planned_control.hpp"

namespace lanefree::reservation {
namespace {

class ReservedBatches : public BatchControl {
 public:
  ReservedBatches(std::string name, lanes::Policy policy) : name_(std::move(name)), policy_(policy) {}

  Crossing cross(const Scenario& batch) override {
    if (!reserver_) reserver_.emplace(batch, policy_);
    lanes::ReservedBatch reserved = reserver_->cross(batch);
    Crossing crossing;
    if (!reserved.note.empty()) crossing.notes.push_back(fmt::format("{}: {}", name_, reserved.note));
    if (!reserved.plan) return crossing;
    adopt_plan(crossing, std::move(*reserved.plan), reserved.score);
    crossing.planned = std::move(reserved.planned);
    crossing.figures.moved_starts = reserved.moved_starts;
    return crossing;
  }

 private:
  std::string name_;
  lanes::Policy policy_;
  std::optional<lanes::BatchReserver> reserver_;
};

/// `first_guess` is in veh/h/lane.
ControlEntry reserving(ControlEntry entry, lanes::Policy policy, double first_guess, int batch_place) {
  entry.rung = Rung::no_signal;
  entry.cost = 0.3;
  entry.batch_place = batch_place;
  entry.make_flow = [=](const Scenario& scenario, const ControlContext<FlowOptions>&) {
    const auto routes = std::make_shared<lanes::RouteLibrary>(scenario);
    routes->prepare(traffic_classes(scenario, routes->roadway().road));
    return flow::looped_control(
        scenario, [=](std::uint64_t) { return lanes::make_reserver(*routes, policy); }, first_guess);
  };
  entry.make_batch = [policy, name = entry.name](const ControlContext<StudyOptions>&, const std::filesystem::path&) {
    return std::make_unique<ReservedBatches>(name, policy);
  };
  return entry;
}

}  // namespace

ControlEntries controls() {
  return {
      reserving(
          {"conflict-point", Family::lanes, "Conflict-point reservation", "conflict-point reservation", "#333333"},
          lanes::Policy::conflict_point, 1800.0, 8),
      reserving({"reservation", Family::lanes, "Whole-junction reservation", "whole-junction reservation", "#56b4e9"},
                lanes::Policy::whole_junction, 900.0, 7)};
}

}  // namespace lanefree::reservation
