#pragma once

#include <span>
#include <vector>

namespace lanefree::fast {

/// The Cholesky factor of a matrix that gains and loses one row and column at a time, each in O(n²).
/// The matrix must be the identity plus something positive semi-definite.
class ActiveCholesky {
 public:
  void clear(int capacity);

  /// `entries` is the new row, its diagonal last.
  void append(std::span<const double> entries);

  void remove(int index);

  void solve(std::span<double> values) const;

 private:
  double* row(int index) { return &lower_[static_cast<std::size_t>(index) * capacity_]; }
  const double* row(int index) const { return &lower_[static_cast<std::size_t>(index) * capacity_]; }
  void substitute_forward(double* values) const;
  void finish_row(int index, int first_column, double sum, double* values) const;

  int size_ = 0;
  int capacity_ = 0;
  std::vector<double> lower_;
  std::vector<double> inverse_diagonal_;
};

}  // namespace lanefree::fast
