#include "ceiling/programme.hpp"

#include <Clp_C_Interface.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>

#include "base/interrupt.hpp"
#include "base/invariant.hpp"

namespace lanefree::ceiling {
namespace {

constexpr double hour = 3600.0;       // s
constexpr double rounding = 1e-6;     // of an hour's use, or of the sum of the multipliers
constexpr double endless_flow = 1e9;  // veh/h; it keeps the programme bounded before it has any resource
constexpr double unlimited = std::numeric_limits<double>::max();

/// A column for each choice's veh/h, and a last one for the total. A row for each commodity, and then for each
/// resource.
class Programme {
 public:
  explicit Programme(const std::vector<Commodity>& commodities) : commodities_(commodities.size()) {
    for (const Commodity& commodity : commodities) total_ += static_cast<int>(commodity.choices.size());
    std::vector<double> objective(total_);
    std::vector<double> upper(total_, unlimited);
    objective.push_back(-1.0);
    upper.push_back(endless_flow);
    const std::vector<CoinBigIndex> no_entries(total_ + 2);
    Clp_setLogLevel(model_.get(), 0);
    Clp_loadProblem(model_.get(), total_ + 1, 0, no_entries.data(), nullptr, nullptr, nullptr, upper.data(),
                    objective.data(), nullptr, nullptr);
    for (const Commodity& commodity : commodities) {
      Resource row = {{total_, -commodity.share}};
      for (const int choice : commodity.choices) row.push_back({choice, 1.0});
      add_row(row, 0.0, 0.0);
    }
  }

  void add(const Resource& resource) { add_row(resource, -unlimited, hour); }

  void solve() {
    Clp_dual(model_.get(), 0);
    LANEFREE_INVARIANT(Clp_isProvenOptimal(model_.get()) != 0);
  }

  /// s in each hour.
  double use_of(const Resource& resource) const {
    const double* flows = Clp_getColSolution(model_.get());
    double sum = 0.0;
    for (const Use& use : resource) sum += use.time * flows[use.choice];
    return sum;
  }

  /// Of the resource that was added k-th.
  double multiplier(std::size_t k) const { return std::max(0.0, -Clp_getRowPrice(model_.get())[commodities_ + k]); }

  int choices() const { return total_; }

 private:
  void add_row(const Resource& row, double lower, double upper) {
    std::vector<int> columns;
    std::vector<double> entries;
    for (const Use& use : row) {
      columns.push_back(use.choice);
      entries.push_back(use.time);
    }
    const std::array<CoinBigIndex, 2> starts = {0, static_cast<CoinBigIndex>(row.size())};
    Clp_addRows(model_.get(), 1, &lower, &upper, starts.data(), columns.data(), entries.data());
  }

  std::unique_ptr<Clp_Simplex, decltype(&Clp_deleteModel)> model_{Clp_newModel(), Clp_deleteModel};
  std::size_t commodities_;
  int total_ = 0;  ///< its column
};

/// Few of the resources ever bind, so it adds only the most overused, until none is. Returns them in that order.
std::vector<std::size_t> add_while_overused(Programme& programme, const std::vector<Resource>& resources) {
  std::vector<std::size_t> added;
  while (true) {
    throw_if_interrupted();
    programme.solve();
    std::optional<std::size_t> worst;
    double most = hour;
    for (std::size_t k = 0; k < resources.size(); ++k) {
      const double use = programme.use_of(resources[k]);
      if (use <= most * (1 + rounding) || std::ranges::find(added, k) != added.end()) continue;
      most = use;
      worst = k;
    }
    if (!worst) return added;
    programme.add(resources[*worst]);
    added.push_back(*worst);
  }
}

}  // namespace

std::optional<Bound> greatest_flow(const std::vector<Commodity>& commodities, const std::vector<Resource>& resources) {
  Programme programme(commodities);
  const std::vector<std::size_t> added = add_while_overused(programme, resources);

  // With a price on each resource's time, the flow cannot pay more than all of an hour's time is worth.
  std::vector<double> prices(resources.size());
  std::vector<double> tolls(programme.choices());
  double sum = 0.0;
  for (std::size_t k = 0; k < added.size(); ++k) {
    const double price = prices[added[k]] = programme.multiplier(k);
    for (const Use& use : resources[added[k]]) tolls[use.choice] += price * use.time;
    sum += price;
  }
  double mean_toll = 0.0;
  for (const Commodity& commodity : commodities) {
    mean_toll += commodity.share * tolls[std::ranges::min(commodity.choices, {}, [&](int k) { return tolls[k]; })];
  }
  if (!(mean_toll > 0)) return std::nullopt;

  Bound bound{hour * sum / mean_toll, added};
  std::erase_if(bound.binding, [&](std::size_t k) { return prices[k] < rounding * sum; });
  std::ranges::stable_sort(bound.binding, {}, [&](std::size_t k) { return -std::round(prices[k] / sum / rounding); });
  return bound;
}

}  // namespace lanefree::ceiling
