#include "plan/fast/active_cholesky.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace lanefree::fast {

void ActiveCholesky::clear(int capacity) {
  size_ = 0;
  if (capacity <= capacity_) return;
  capacity_ = capacity;
  lower_.resize(static_cast<std::size_t>(capacity) * capacity);
  inverse_diagonal_.resize(capacity);
}

void ActiveCholesky::substitute_forward(double* values) const {
  // Four rows at a time give the processor four independent sums.
  constexpr int together = 4;
  int first = 0;
  for (; first + together <= size_; first += together) {
    const std::array rows = {row(first), row(first + 1), row(first + 2), row(first + 3)};
    std::array<double, together> sums{};
    for (int j = 0; j < first; j += 2) {
#pragma GCC unroll 4
      for (int i = 0; i < together; ++i) sums[i] += rows[i][j] * values[j] + rows[i][j + 1] * values[j + 1];
    }
    for (int i = 0; i < together; ++i) finish_row(first + i, first, sums[i], values);
  }
  for (; first < size_; ++first) finish_row(first, 0, 0.0, values);
}

void ActiveCholesky::finish_row(int index, int first_column, double sum, double* values) const {
  for (int j = first_column; j < index; ++j) sum += row(index)[j] * values[j];
  values[index] = (values[index] - sum) * inverse_diagonal_[index];
}

void ActiveCholesky::append(std::span<const double> entries) {
  double* added = row(size_);
  std::copy(entries.begin(), entries.end(), added);
  substitute_forward(added);
  double pivot = added[size_];
  for (int j = 0; j < size_; ++j) pivot -= added[j] * added[j];
  added[size_] = std::sqrt(std::max(pivot, 1.0));  // only rounding can take it below the identity's
  inverse_diagonal_[size_] = 1 / added[size_];
  ++size_;
}

void ActiveCholesky::remove(int index) {
  --size_;
  for (int i = index; i < size_; ++i) std::copy_n(row(i + 1), i + 2, row(i));
  // Each row that moved up has one entry above the diagonal, which a Givens rotation of two columns removes.
  for (int j = index; j < size_; ++j) {
    inverse_diagonal_[j] = 1 / std::sqrt(row(j)[j] * row(j)[j] + row(j)[j + 1] * row(j)[j + 1]);
    const double cosine = row(j)[j] * inverse_diagonal_[j];
    const double sine = row(j)[j + 1] * inverse_diagonal_[j];
    for (int i = j; i < size_; ++i) {
      double* pair = row(i) + j;
      const double kept = cosine * pair[0] + sine * pair[1];
      pair[1] = cosine * pair[1] - sine * pair[0];
      pair[0] = kept;
    }
  }
}

void ActiveCholesky::solve(std::span<double> values) const {
  substitute_forward(values.data());
  for (int i = size_ - 1; i >= 0; --i) {
    const double* factors = row(i);
    const double solved = values[i] *= inverse_diagonal_[i];
    for (int j = 0; j < i; ++j) values[j] -= factors[j] * solved;
  }
}

}  // namespace lanefree::fast
