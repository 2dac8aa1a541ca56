#include "study/sweep/sweep.hpp"

#include <fmt/core.h>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "study/sweep/flow_points.hpp"
#include "study/sweep/shard.hpp"

namespace lanefree {

StoredPoint compute_point(const PointStudy& study, const BatchFactory& make_controller, const StepListener& on_step) {
  StoredPoint point{.scenario = study.scenario, .batch_sizes = study.options.batch_sizes};
  try {
    if (study.flow) {
      compute_flow_point(study.scenario, *study.flow, on_step, point);
    } else {
      point.curves = search_capacity(study.scenario, study.options, make_controller, {}, on_step);
    }
  } catch (const Interrupted&) {
    throw;
  } catch (const InputError& error) {
    point.error = error.what();
  } catch (const std::exception& error) {
    point.error = error.what();
    point.retry = true;
  }
  throw_if_interrupted();  // a search that was cut short must not be stored as a result
  return point;
}

SweepResult run_sweep_with(const Scenario& scenario, const SweepOptions& options,
                           const std::function<BatchFactory(const StudyOptions&)>& open_controllers,
                           const std::filesystem::path& folder) {
  const Manifest manifest = plan_sweep(scenario, options);
  if (manifest.flow) flow_controls(*manifest.flow);  // fails at once without SUMO
  const BatchFactory make_controller = manifest.flow ? BatchFactory() : open_controllers(manifest.options);
  Shard shard(manifest, options.shard, options.shards, folder);
  const std::vector<int>& to_do = shard.to_do();
  const StepListener on_step = timed_progress(options.flow ? options.flow->on_progress : options.study.on_progress);
  with_threads(manifest.options.threads, [&] {
    for (std::size_t done = 0; done < to_do.size(); ++done) {
      const auto on_point_step = [&](const std::string& step, double share) {
        on_step(fmt::format("point {} of {}: {}", done + 1, to_do.size(), step), (done + share) / to_do.size());
      };
      shard.keep(to_do[done], compute_point(shard.study(to_do[done]), make_controller, on_point_step));
    }
  });
  return shard.finish(on_step);
}

SweepResult run_sweep(const Scenario& scenario, const SweepOptions& options, const std::filesystem::path& folder) {
  return run_sweep_with(scenario, options, batch_controls, folder);
}

}  // namespace lanefree
