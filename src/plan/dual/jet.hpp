#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace lanefree::dual {

/// A number with its first and second derivatives by N inputs: forward automatic differentiation.
template <std::size_t N>
struct Jet {
  static constexpr std::size_t pairs = N * (N + 1) / 2;

  double value = 0.0;
  std::array<double, N> gradient{};
  std::array<double, pairs> hessian{};  ///< the lower triangle, row by row

  /// f(this), given f, f' and f'' at its value.
  Jet chain(double f, double slope, double curvature) const {
    Jet result{f};
#pragma GCC unroll 32
    for (std::size_t i = 0, k = 0; i < N; ++i) {
      result.gradient[i] = slope * gradient[i];
      const double row = curvature * gradient[i];
#pragma GCC unroll 32
      for (std::size_t j = 0; j <= i; ++j, ++k) result.hessian[k] = slope * hessian[k] + row * gradient[j];
    }
    return result;
  }

  friend Jet operator+(Jet a, const Jet& b) {
    a.value += b.value;
#pragma GCC unroll 32
    for (std::size_t i = 0; i < N; ++i) a.gradient[i] += b.gradient[i];
#pragma GCC unroll 32
    for (std::size_t k = 0; k < pairs; ++k) a.hessian[k] += b.hessian[k];
    return a;
  }

  friend Jet operator+(double shift, Jet a) {
    a.value += shift;
    return a;
  }

  friend Jet operator*(double scale, Jet a) {
    a.value *= scale;
#pragma GCC unroll 32
    for (double& entry : a.gradient) entry *= scale;
#pragma GCC unroll 32
    for (double& entry : a.hessian) entry *= scale;
    return a;
  }

  friend Jet operator*(const Jet& a, const Jet& b) {
    Jet result{a.value * b.value};
#pragma GCC unroll 32
    for (std::size_t i = 0, k = 0; i < N; ++i) {
      result.gradient[i] = a.value * b.gradient[i] + b.value * a.gradient[i];
#pragma GCC unroll 32
      for (std::size_t j = 0; j <= i; ++j, ++k) {
        result.hessian[k] = a.value * b.hessian[k] + b.value * a.hessian[k] + a.gradient[i] * b.gradient[j] +
                            a.gradient[j] * b.gradient[i];
      }
    }
    return result;
  }

  friend Jet operator-(const Jet& a, const Jet& b) { return a + -1.0 * b; }

  friend Jet operator/(double numerator, const Jet& a) {
    const double quotient = numerator / a.value;
    return a.chain(quotient, -quotient / a.value, 2 * quotient / (a.value * a.value));
  }

  friend bool operator<(const Jet& a, double b) { return a.value < b; }

  friend Jet sin(const Jet& a) { return a.chain(std::sin(a.value), std::cos(a.value), -std::sin(a.value)); }
  friend Jet cos(const Jet& a) { return a.chain(std::cos(a.value), -std::sin(a.value), -std::cos(a.value)); }
};

}  // namespace lanefree::dual
