#include "report/stored_plan.hpp"

#include <fmt/core.h>

#include "lanefree/error.hpp"
#include "lanefree/io.hpp"

namespace lanefree::report {

StoredPlan load_stored_plan(const Scenario& batch, const std::filesystem::path& path) {
  Plan plan = load_plan(path);
  const Verdict verdict = verify(batch, plan);
  if (verdict.flow || !verdict.ok) {
    throw InputError(fmt::format("{}: the stored plan does not hold: {}", path.string(),
                                 verdict.flow ? "it is a flow's, not a batch's" : verdict.faults.at(0).message));
  }
  return {std::move(plan), verdict.score};
}

}  // namespace lanefree::report
