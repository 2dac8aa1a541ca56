#include "study/sweep/point_job.hpp"

#include <fmt/core.h>

#include "base/parallel.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "lanefree/version.hpp"
#include "study/sweep/sweep.hpp"

namespace lanefree {
namespace {

[[noreturn]] void refuse_job(const std::string& sumo) {
  throw EnvironmentError(
      fmt::format("a worker has lanefree {}{}, and the machine that started the sweep has not; install the same "
                  "releases on both",
                  version(), sumo.empty() ? "" : " with SUMO " + sumo));
}

Manifest opened_job(const std::string& job) {
  std::optional<Manifest> manifest;
  try {
    manifest = parse_manifest(job, "the job");
  } catch (const InputError&) {
    refuse_job("");  // only another release writes a job that this one cannot use
  }
  if (!manifest || manifest->version != version()) refuse_job("");
  return std::move(*manifest);
}

}  // namespace

// A job is the manifest of a sweep with that one point.
std::string point_job(const Shard& shard, int index) {
  const PointStudy study = shard.study(index);
  return manifest_text(
      {shard.manifest().version, study.scenario, study.options, {}, {shard.manifest().entries[index]}, study.flow});
}

std::string run_point_job(const std::string& job, int threads, const std::filesystem::path& scratch) {
  const Manifest manifest = opened_job(job);
  PointStudy study{manifest.scenario, manifest.options, manifest.flow};
  study.options.threads = threads;
  if (study.flow) study.flow->threads = threads;
  const BatchFactory make_controller = study.flow ? BatchFactory() : batch_controls(study.options);
  const std::string sumo = sumo_release_for(study.options.controls);
  if (study.fingerprint(sumo) != manifest.entries.at(0).fingerprint) refuse_job(sumo);
  const std::filesystem::path folder = scratch / "point";
  with_threads(threads, [&] { save_point(compute_point(study, make_controller, timed_progress({})), folder); });
  return pack_point(folder);
}

}  // namespace lanefree
