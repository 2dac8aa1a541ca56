#pragma once

#include <filesystem>

#include "lanefree/verify.hpp"

namespace lanefree::report {

struct StoredPlan {
  Plan plan;
  Score score;
};

/// Reads a batch's plan and verifies it again. Throws InputError unless it holds.
StoredPlan load_stored_plan(const Scenario& batch, const std::filesystem::path& path);

}  // namespace lanefree::report
