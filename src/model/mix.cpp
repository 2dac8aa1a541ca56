#include "model/mix.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/arrivals.hpp"
#include "model/check.hpp"
#include "model/key_error.hpp"

namespace lanefree {
namespace {

constexpr double share_rounding = 1e-6;

double mix_total(const std::map<std::string, double>& mix) {
  double total = 0.0;
  for (const auto& [name, share] : mix) total += share;
  return total;
}

}  // namespace

std::map<std::string, double> type_shares(const std::map<std::string, double>& mix) {
  std::map<std::string, double> shares = mix;
  shares.try_emplace("car", 1 - mix_total(mix));
  std::erase_if(shares, [](const auto& entry) { return entry.second <= share_rounding; });
  return shares;
}

void check_mix(const Scenario& scenario, const std::string& table, const std::map<std::string, double>& mix) {
  for (const auto& [name, share] : mix) check_type_name(scenario, fmt::format("{}.mix.{}", table, name), name);
  const double total = mix_total(mix);
  if (total > 1 + share_rounding || (mix.contains("car") && total < 1 - share_rounding)) {
    throw KeyError(table + ".mix", "",
                   fmt::format("the shares add up to {:g}; they must add up to 1, or leave out car, which then makes "
                               "up the rest",
                               total));
  }
}

void check_turn_shares(const std::string& table, double left, double right) {
  if (left + right <= 1 + share_rounding) return;
  throw KeyError(
      table + ".left_share", fmt::format("{}", left),
      fmt::format("must be at most {:g}, as {}.right_share is {} and the two cannot pass 1", 1 - right, table, right),
      {table + ".right_share"});
}

void check_some_traffic(const Road& road, const std::string& table, double left, double right) {
  if (std::ranges::max(movement_shares(road, left, right)) > 0) return;
  throw KeyError(table + ".left_share", fmt::format("{}", left),
                 fmt::format("with {}.right_share = {}, no movement of this junction has any traffic", table, right),
                 {table + ".right_share"});
}

}  // namespace lanefree
