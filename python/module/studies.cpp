#include <nanobind/stl/variant.h>

#include "call.hpp"
#include "lanefree/flow.hpp"
#include "lanefree/sweep.hpp"
#include "model/options.hpp"
#include "study/sweep/point_job.hpp"

namespace lanefree::python {
namespace {

/// Each axis's keys and values.
using Grid = std::vector<std::pair<Names, std::vector<double>>>;

/// Whether there are results, and the notes that say why not.
using Outcome = std::pair<bool, Names>;

StudyOptions study_options(const Names& controls, const std::vector<int>& batch_sizes, const std::string& solver,
                           double effort, std::uint64_t seed, int threads, double t_min_tolerance) {
  return {.controls = controls,
          .batch_sizes = batch_sizes,
          .solver = solver_named(solver),
          .effort = effort,
          .seed = seed,
          .threads = threads,
          .t_min_tolerance = t_min_tolerance};
}

template <auto run>
Outcome batch_study(Call& call, const Scenario& scenario, StudyOptions options, const Path& folder) {
  options.on_progress = call.listener();
  const StudyResult result = call.run([&] { return run(scenario, options, folder); });
  return {result.ok, result.notes};
}

FlowOptions flow_options(const Names& controls, double duration, double warm_up, int replications, bool find_capacity,
                         double effort, std::uint64_t seed, int threads, int breakdowns, bool quick) {
  FlowOptions options{controls, duration, warm_up, replications, find_capacity, effort, seed, threads};
  options.breakdowns = breakdowns;
  options.quick = quick;
  return options;
}

Outcome flow_study(Call& call, const Scenario& scenario, FlowOptions options, const std::vector<UserControl>& own,
                   const Path& folder) {
  options.on_progress = call.listener();
  options.user_controls = own;
  const FlowResult result = call.run([&] { return run_flow(scenario, options, folder); });
  return {result.ok, result.notes};
}

/// What runs at each point of a sweep.
using Study = std::variant<StudyOptions, FlowOptions>;

SweepOptions sweep_options(const Study& study, const Grid& grid) {
  SweepOptions options;
  if (const auto* flow = std::get_if<FlowOptions>(&study)) options.flow = *flow;
  if (const auto* batches = std::get_if<StudyOptions>(&study)) options.study = *batches;
  for (const auto& [keys, values] : grid) options.axes.push_back({keys, values});
  return options;
}

nb::tuple sweep_tally(const SweepResult& result) {
  return nb::make_tuple(result.computed, result.reused, result.to_retry, result.merged);
}

nb::tuple local_sweep(Call& call, const Scenario& scenario, const Study& study, const Grid& grid, const Path& folder) {
  SweepOptions options = sweep_options(study, grid);
  (options.flow ? options.flow->on_progress : options.study.on_progress) = call.listener();
  return sweep_tally(call.run([&] { return run_sweep(scenario, options, folder); }));
}

nb::tuple paper_preset(const Scenario& scenario) {
  const SweepOptions options = paper_sweep(scenario);
  Grid grid;
  for (const Axis& axis : options.axes) grid.emplace_back(axis.keys, axis.values);
  return nb::make_tuple(grid, options.study.batch_sizes, options.study.effort);
}

/// A sweep whose points Python has computed elsewhere. It holds its folder from `open` until `close`.
class OpenSweep {
 public:
  std::vector<int> open(Call& call, const Scenario& scenario, const Study& study, const Grid& grid,
                        const Path& folder) {
    call.run([&] { shard_.emplace(plan_sweep(scenario, sweep_options(study, grid)), 1, 1, folder); });
    return shard_.value().to_do();
  }

  std::string job(int index) const { return point_job(shard_.value(), index); }
  void keep(int index, const std::string& packed) { shard_.value().keep_packed(index, packed); }
  void keep_failure(int index, const std::string& reason) { shard_.value().keep_failure(index, reason); }

  nb::tuple finish(Call& call) {
    return sweep_tally(call.run([&] { return shard_.value().finish(timed_progress(call.listener())); }));
  }

  void close() { shard_.reset(); }

 private:
  std::optional<Shard> shard_;
};

}  // namespace

void bind_studies(nb::module_& module) {
  const nb::class_<StudyOptions> opaque_options(module, "StudyOptions");
  const nb::class_<FlowOptions> opaque_flow_options(module, "FlowOptions");
  module.def("study_options", study_options);
  module.def("flow_options", flow_options);
  module.def("capacity", batch_study<run_capacity>);
  module.def("signal", batch_study<run_signal>);
  module.def("flow", flow_study);

  module.def("sweep", local_sweep);
  module.def("paper_sweep", paper_preset);
  nb::class_<OpenSweep>(module, "OpenSweep")
      .def(nb::init<>())
      .def("open", &OpenSweep::open)
      .def("job", &OpenSweep::job)
      .def("keep", &OpenSweep::keep, WithoutGil())
      .def("keep_failure", &OpenSweep::keep_failure, WithoutGil())
      .def("finish", &OpenSweep::finish)
      .def("close", &OpenSweep::close);
  module.def("run_point_job", [](Call& call, const std::string& job, int threads, const Path& scratch) {
    return call.run([&] { return run_point_job(job, threads, scratch); });
  });
}

}  // namespace lanefree::python
