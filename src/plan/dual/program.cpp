#include "plan/dual/program.hpp"

#include <algorithm>

namespace lanefree::dual {

int Program::add_variable(const Variable& variable) {
  variables_.push_back(variable);
  return static_cast<int>(variables_.size()) - 1;
}

int Program::add_row(Range range) {
  rows_.push_back(range);
  return static_cast<int>(rows_.size()) - 1;
}

void Program::add_linear(int row, int variable, double factor) {
  if (factor == 0.0) return;
  linear_entries_.push_back({row, variable});
  linear_factors_.push_back(factor);
}

void Program::add_product(int row, int first, int second, double factor) {
  add_smooth(std::array{first, second}, std::array{row},
             [factor](const auto& in) { return std::array{factor * (in[0] * in[1])}; });
}

void Program::add_curvature_entry(int first, int second) {
  curvature_entries_.push_back({std::max(first, second), std::min(first, second)});
}

std::vector<Entry> Program::jacobian_entries() const {
  std::vector<Entry> entries = linear_entries_;
  entries.insert(entries.end(), smooth_entries_.begin(), smooth_entries_.end());
  return entries;
}

std::vector<Entry> Program::hessian_entries() const {
  std::vector<Entry> entries = curvature_entries_;
  for (int i = 0; i < std::ssize(variables_); ++i) entries.push_back({i, i});
  return entries;
}

double Program::objective(const double* x) const {
  double sum = 0.0;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Cost& cost = variables_[i].cost;
    sum += cost.slope * x[i] + cost.weight * (x[i] - cost.target) * (x[i] - cost.target);
  }
  return sum;
}

void Program::gradient(const double* x, double* values) const {
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const Cost& cost = variables_[i].cost;
    values[i] = cost.slope + 2 * cost.weight * (x[i] - cost.target);
  }
}

void Program::constraints(const double* x, double* values) const {
  std::fill_n(values, rows_.size(), 0.0);
  for (std::size_t i = 0; i < linear_entries_.size(); ++i) {
    values[linear_entries_[i].row] += linear_factors_[i] * x[linear_entries_[i].column];
  }
  for (const auto& term : terms_) term->add_values(x, values);
}

void Program::jacobian(const double* x, double* values) const {
  values = std::copy(linear_factors_.begin(), linear_factors_.end(), values);
  for (const auto& term : terms_) values = term->jacobian(x, values);
}

void Program::hessian(const double* x, double objective_factor, const double* multipliers, double* values) const {
  for (const auto& term : terms_) values = term->hessian(x, multipliers, values);
  for (const Variable& variable : variables_) *values++ = 2 * objective_factor * variable.cost.weight;
}

}  // namespace lanefree::dual
