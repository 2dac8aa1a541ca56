#pragma once

#include <functional>
#include <string>
#include <vector>

#include "plan/dual/program.hpp"

namespace lanefree::dual {

/// How much the starting point is worth, which sets the first barrier and how far Ipopt pushes it off its bounds.
enum class Start { guess, rough, close };

struct Solution {
  std::vector<double> x;  ///< the last iterate, or the start if there was none
  bool converged = false;
  int iterations = 0;
  std::string ending;  ///< finishes the sentence "Ipopt ..."
};

/// Solves a program in silence, on one thread. Calls wait their turn, as MUMPS cannot run twice at once.
/// `must_stop` is asked at each iteration and while waiting.
Solution run_ipopt(const Program& program, Start start, const std::function<bool()>& must_stop);

}  // namespace lanefree::dual
