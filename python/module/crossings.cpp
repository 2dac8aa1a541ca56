#include "base/parallel.hpp"
#include "call.hpp"
#include "io/trace_files.hpp"
#include "lanefree/error.hpp"
#include "lanefree/report.hpp"
#include "model/options.hpp"
#include "model/plan_trace.hpp"
#include "model/trace_channels.hpp"
#include "results/records.hpp"
#include "verify/fault_name.hpp"

namespace lanefree::python {
namespace {

template <class Value>
const Value& value_of(const Value& member) {
  return member;
}

template <class Value>
const Value& value_of(const Omissible<Value>& member) {
  return member.value;
}

nb::dict score_fields(Score score) {
  nb::dict fields;
  fields["crossing_time"] = score.crossing_time;
  members(score, [&](const char* key, const auto& member) { fields[key] = value_of(member); });
  return fields;
}

nb::dict planned_fields(Call& call, const Scenario& scenario, const std::string& solver, std::uint64_t seed,
                        int threads, std::optional<double> time_limit, double effort, int intervals,
                        const std::optional<Plan>& warm_start) {
  PlanOptions options{.solver = solver_named(solver),
                      .seed = seed,
                      .threads = threads,
                      .time_limit = time_limit,
                      .effort = effort,
                      .intervals = intervals,
                      .warm_start = warm_start};
  options.on_progress = [listener = call.listener()](const std::string& line) { listener({.step = line}); };
  const PlanSummary planned = call.run([&] { return plan_crossing(scenario, options); });
  nb::dict fields;
  fields["plan"] = planned.plan;
  fields["score"] = score_fields(planned.score);
  fields["solo_time"] = planned.solo_time;
  fields["seconds"] = planned.seconds;
  fields["first_plan_seconds"] = planned.first_plan_seconds;
  fields["hit_time_limit"] = planned.hit_time_limit;
  fields["notes"] = planned.notes;
  return fields;
}

nb::tuple fault_fields(const Fault& fault) {
  return nb::make_tuple(fault_name(fault.kind), fault.vehicles, fault.time, fault.excess, fault.message);
}

nb::dict verdict_fields(Call& call, const Scenario& scenario, const Plan& plan, int threads) {
  Verdict verdict;
  call.run([&] { with_threads(threads, [&] { verdict = verify(scenario, plan); }); });
  nb::list faults;
  for (const Fault& fault : verdict.faults) faults.append(fault_fields(fault));
  nb::dict fields;
  fields["ok"] = verdict.ok;
  fields["faults"] = faults;
  fields["score"] = verdict.can_be_driven() ? nb::object(score_fields(verdict.score)) : nb::none();
  fields["flow"] = verdict.flow;
  fields["notes"] = verdict.notes;
  return fields;
}

Trace driven_trace(const Scenario& scenario, const Plan& plan, double step) {
  const Verdict verdict = verify(scenario, plan);
  if (!verdict.can_be_driven()) throw InputError(verdict.faults.front().message);
  return (verdict.flow ? flow_trace_of : trace_of)(scenario, plan, step);
}

/// By id, each vehicle's samples as the bytes of doubles: the time, and then each of `trace_channels`.
nb::dict packed_samples(const Trace& trace) {
  nb::dict vehicles;
  for (const TraceVehicle& vehicle : trace.vehicles) {
    std::vector<double> numbers;
    for (std::size_t k = 0; k < vehicle.samples.size(); ++k) {
      numbers.push_back((vehicle.first_step + static_cast<double>(k)) * trace.step);
      for (const double value : channel_values(vehicle.samples[k])) numbers.push_back(value);
    }
    vehicles[nb::cast(vehicle.id)] = nb::bytes(numbers.data(), numbers.size() * sizeof(double));
  }
  return vehicles;
}

}  // namespace

void bind_crossings(nb::module_& module) {
  module.def("plan", planned_fields);
  module.def("verify", verdict_fields);
  module.def("write_plan_report", [](Call& call, const Scenario& scenario, const Plan& plan, const Path& page) {
    call.run([&] { write_plan_report(scenario, plan, page); });
  });

  nb::list channels;
  for (const TraceChannel& channel : trace_channels) channels.append(std::string(channel.name));
  module.attr("channels") = channels;
  module.def("sample_plan", [](Call& call, const Scenario& scenario, const Plan& plan, double step) {
    return packed_samples(call.run([&] { return driven_trace(scenario, plan, step); }));
  });
  module.def("load_trace",
             [](Call& call, const Path& path) { return packed_samples(call.run([&] { return load_trace(path); })); });
}

}  // namespace lanefree::python
