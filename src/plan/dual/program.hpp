#pragma once

#include <array>
#include <limits>
#include <memory>
#include <vector>

#include "plan/dual/jet.hpp"

namespace lanefree::dual {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

struct Range {
  double least = -unbounded;
  double most = unbounded;
};

/// Adds slope·x + weight·(x − target)² to the objective.
struct Cost {
  double slope = 0.0;
  double weight = 0.0;
  double target = 0.0;
};

struct Variable {
  double start = 0.0;
  Range range;
  Cost cost;
};

/// A place in a sparse matrix. Values that share a place add up.
struct Entry {
  int row = 0;
  int column = 0;
};

/// A sparse nonlinear program with exact derivatives. Each constraint row is a sum of linear terms and of small smooth
/// functions of a few variables each.
class Program {
 public:
  /// Each returns the new index.
  int add_variable(const Variable& variable);
  int add_row(Range range);

  void add_linear(int row, int variable, double factor);

  /// Adds `function(inputs)[i]` to `rows[i]`. It is called with arrays of double and of Jet. No input may repeat.
  template <std::size_t N, std::size_t M, class Function>
  void add_smooth(const std::array<int, N>& inputs, const std::array<int, M>& rows, Function function) {
    for (const int row : rows) {
      for (const int input : inputs) smooth_entries_.push_back({row, input});
    }
    for (std::size_t i = 0; i < N; ++i) {
      for (std::size_t j = 0; j <= i; ++j) add_curvature_entry(inputs[i], inputs[j]);
    }
    terms_.push_back(std::make_unique<SmoothTerm<N, M, Function>>(inputs, rows, function));
  }

  /// Adds factor·first·second to a row.
  void add_product(int row, int first, int second, double factor);

  const std::vector<Variable>& variables() const { return variables_; }
  const std::vector<Range>& rows() const { return rows_; }
  std::vector<Entry> jacobian_entries() const;
  std::vector<Entry> hessian_entries() const;  ///< in the lower triangle

  double objective(const double* x) const;
  void gradient(const double* x, double* values) const;
  void constraints(const double* x, double* values) const;
  void jacobian(const double* x, double* values) const;

  /// Of objective_factor·objective + multipliers·constraints.
  void hessian(const double* x, double objective_factor, const double* multipliers, double* values) const;

 private:
  /// The derivative calls write their entries at `out` and return the place after them.
  struct Term {
    virtual ~Term() = default;
    virtual void add_values(const double* x, double* sums) const = 0;
    virtual double* jacobian(const double* x, double* out) const = 0;
    virtual double* hessian(const double* x, const double* multipliers, double* out) const = 0;
  };

  template <std::size_t N, std::size_t M, class Function>
  class SmoothTerm final : public Term {
   public:
    SmoothTerm(const std::array<int, N>& inputs, const std::array<int, M>& rows, Function function)
        : inputs_(inputs), rows_(rows), function_(function) {}

    void add_values(const double* x, double* sums) const override {
      const std::array<double, M> values = function_(gather(x));
      for (std::size_t i = 0; i < M; ++i) sums[rows_[i]] += values[i];
    }

    double* jacobian(const double* x, double* out) const override {
      for (const Jet<N>& jet : jets(x)) {
        for (const double slope : jet.gradient) *out++ = slope;
      }
      return out;
    }

    double* hessian(const double* x, const double* multipliers, double* out) const override {
      const std::array<Jet<N>, M>& values = jets(x);
      Jet<N> sum;
      for (std::size_t i = 0; i < M; ++i) sum = sum + multipliers[rows_[i]] * values[i];
      for (const double curvature : sum.hessian) *out++ = curvature;
      return out;
    }

   private:
    /// Kept from call to call, as Ipopt asks for the Jacobian and then the Hessian at the same point.
    const std::array<Jet<N>, M>& jets(const double* x) const {
      const std::array<double, N> point = gather(x);
      if (point == last_point_) return last_jets_;
      std::array<Jet<N>, N> in;
      for (std::size_t i = 0; i < N; ++i) {
        in[i].value = point[i];
        in[i].gradient[i] = 1.0;
      }
      last_point_ = point;
      return last_jets_ = function_(in);
    }

    std::array<double, N> gather(const double* x) const {
      std::array<double, N> point{};
      for (std::size_t i = 0; i < N; ++i) point[i] = x[inputs_[i]];
      return point;
    }

    std::array<int, N> inputs_;
    std::array<int, M> rows_;
    Function function_;
    mutable std::array<double, N> last_point_ = {unbounded};
    mutable std::array<Jet<N>, M> last_jets_;
  };

  void add_curvature_entry(int first, int second);

  std::vector<Variable> variables_;
  std::vector<Range> rows_;
  std::vector<Entry> linear_entries_;
  std::vector<double> linear_factors_;
  std::vector<std::unique_ptr<Term>> terms_;
  std::vector<Entry> smooth_entries_;
  std::vector<Entry> curvature_entries_;
};

}  // namespace lanefree::dual
