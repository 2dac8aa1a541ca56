#pragma once

#include <vector>

#include "plan/fast/active_cholesky.hpp"
#include "plan/fast/control_box.hpp"
#include "plan/fast/step_rows.hpp"

namespace lanefree::fast {

/// Solves the convex program behind one Gauss-Newton step: the change of controls, inside the box, that minimises the
/// box's cost plus the squares of what is left of the rows' residuals.
///
/// It works on the dual, with one force per row. Few rows carry a force, so the linear algebra is tiny however many
/// controls there are, and saturated controls cost nothing.
class StepSolver {
 public:
  /// Leaves the answer in the box. Returns the sum of squares that the rows predict for it.
  float solve(const StepRows& rows, ControlBox& box, float tolerance);

 private:
  float measure_slopes(const StepRows& rows, const ControlBox& box);
  void find_target(const StepRows& rows, const ControlBox& box, float tolerance);
  void activate(int row, const StepRows& rows, const ControlBox& box);
  void settle(const StepRows& rows);
  void move_towards_target(const StepRows& rows, ControlBox& box);
  const float* column(int row) const { return &columns_[row * slopes_.size()]; }

  // By row.
  std::vector<float> forces_;
  std::vector<float> slopes_;  // of the dual function
  std::vector<float> target_;  // the forces that would be best if no control met or left a bound
  std::vector<float> remaining_;
  std::vector<double> pull_;  // the right-hand side that the target solves
  std::vector<char> has_column_;
  std::vector<float> columns_;  // of the dual's Hessian, made when first needed

  // By active row.
  std::vector<int> active_;
  std::vector<double> solution_;
  ActiveCholesky factor_;

  // By control.
  std::vector<float> total_force_, extra_force_;
};

}  // namespace lanefree::fast
