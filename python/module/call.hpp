#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <atomic>
#include <functional>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "base/stop_scope.hpp"
#include "lanefree/study.hpp"

// lanefree._core, which python/lanefree wraps and _core.pyi declares.
namespace lanefree::python {

namespace nb = nanobind;

using Path = std::filesystem::path;
using Names = std::vector<std::string>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// One long call. Python runs it on one thread, and from another collects its progress and may stop it, so the layers
/// never call into Python.
class Call {
 public:
  /// Does the work without the GIL. It throws Interrupted after a `stop`.
  template <class Work>
  auto run(const Work& work) {
    const nb::gil_scoped_release released;
    const StopScope scope(&stopped_);
    return work();
  }

  void stop() { stopped_ = true; }

  std::function<void(const Progress&)> listener() {
    return [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      news_.push_back(progress);
    };
  }

  std::vector<Progress> take_news() {
    const std::lock_guard lock(mutex_);
    return std::exchange(news_, {});
  }

 private:
  std::atomic<bool> stopped_{false};
  std::mutex mutex_;
  std::vector<Progress> news_;
};

void bind_files(nb::module_& module);
void bind_crossings(nb::module_& module);
void bind_studies(nb::module_& module);
void bind_controllers(nb::module_& module);

}  // namespace lanefree::python
