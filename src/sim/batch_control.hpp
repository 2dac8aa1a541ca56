#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/study.hpp"
#include "model/trace.hpp"

namespace lanefree {

/// What one control made of one batch.
struct Crossing {
  BatchResult figures;
  std::optional<Plan> plan;         ///< verified
  std::optional<Scenario> planned;  ///< what `plan` holds for, where the control may have moved starts
  std::optional<Trace> trace;
  std::vector<std::string> notes;
};

/// Makes a verified plan the crossing's own, in place of any that it had.
inline void adopt_plan(Crossing& crossing, Plan plan, const Score& score) {
  crossing.figures.crossing_time = plan.crossing_time;
  crossing.figures.score = score;
  crossing.plan = std::move(plan);
}

/// A way to get vehicles across. One object serves one scenario, whose batches it is given by rising size.
class BatchControl {
 public:
  virtual ~BatchControl() = default;

  virtual Crossing cross(const Scenario& batch) = 0;

  /// veh/h/lane from a standing queue, for a control that has queues.
  virtual std::optional<double> saturation_flow(const Scenario& /*scenario*/) { return std::nullopt; }
};

/// Makes the named control. It may keep files for the user in `folder`, unless that is empty.
using BatchFactory =
    std::function<std::unique_ptr<BatchControl>(const std::string& name, const std::filesystem::path& folder)>;

}  // namespace lanefree
