#include "model/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "lanefree/error.hpp"

namespace lanefree {
namespace {

constexpr std::array<std::string_view, 2> solver_names = {"fast", "dual"};

}  // namespace

void OptionRange::check(double value) const {
  if (value >= least && value <= most) return;
  throw InputError(fmt::format("{} is {}, and must be from {} to {}", name, value, least, most));
}

std::string_view solver_name(Solver solver) { return solver_names.at(static_cast<std::size_t>(solver)); }

Solver solver_named(std::string_view name) {
  const auto* found = std::ranges::find(solver_names, name);
  if (found == solver_names.end()) {
    throw InputError(
        fmt::format("there is no solver \"{}\"; the solvers are {}", name, fmt::join(solver_names, " and ")));
  }
  return static_cast<Solver>(found - solver_names.begin());
}

}  // namespace lanefree
