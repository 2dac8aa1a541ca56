#pragma once

#include "plan/fast/sensitivity.hpp"
#include "plan/fast/step_rows.hpp"
#include "plan/fast/violation.hpp"

// The jerk limit, as the verifier measures it: on the change of (acceleration, speed × yaw rate) over a window.
namespace lanefree::fast {

Violation jerk_violation(const Agent& agent, const Trajectory& path);

/// A row for each window that is near the limit or over it.
void add_jerk_rows(const Agent& agent, const Trajectory& path, float scale, int member, StepRows& rows,
                   Sensitivity& sensitivity);

}  // namespace lanefree::fast
