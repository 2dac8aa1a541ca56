// "Total" and "All Motors" hold the other classes, and the rest of them are cars. "Heavy" holds "Trucks" and "Buses" if
// its numbers are their sum. A table that names no class is taken to hold the named ones, with a warning.

#include "import/counts/class_sums.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "import/counts/cells.hpp"

namespace lanefree::import::counts {
namespace {

bool is_same_count(double one, double other) { return std::abs(one - other) < 0.01; }

Users widest_reach(const TrafficClass& users) { return users.motor() | users.implied; }

}  // namespace

ClassSums::ClassSums(const Survey& survey, const std::vector<Cell>& cells) : survey_(survey) {
  for (const TrafficClass& users : survey.classes) reach_.push_back(users.motor());
  has_motor_classes_ =
      survey.known_classes.empty() ||
      std::ranges::any_of(survey.known_classes, [](const KnownClass& one) { return one.users.motor() != 0; });
  std::vector<int> order(survey.classes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int index) { return std::popcount(widest_reach(survey.classes[index])); });
  for (const int index : order) {
    const TrafficClass& users = survey.classes[index];
    if (users.motor() == 0 || widest_reach(users) == users.motor() || survey.classes.size() < 3) continue;
    reach_[index] = widest_reach(users);
    if (!sums_its_implied_classes(index, cells)) reach_[index] = users.motor();
  }
  all_has_bicycles_ = all_includes_bicycles(cells);
}

bool ClassSums::holds(int outer, int inner) const {
  return reach_[inner] != reach_[outer] && (reach_[inner] & ~reach_[outer]) == 0;
}

/// The motor classes in the cell, the narrowest first.
std::vector<ClassSums::Share> ClassSums::shares_in(Cell cell) const {
  std::vector<Share> shares;
  for (const Entry& entry : cell) {
    const Count& count = entry.count;
    if (count.value && reach_[count.vehicles] != 0) shares.push_back({count.vehicles, *count.value});
  }
  if (shares.size() < 2) return shares;
  std::ranges::stable_sort(shares, {}, [&](const Share& share) { return std::popcount(reach_[share.vehicles]); });
  for (Share& outer : shares) {
    for (const Share& inner : shares) {
      if (!holds(outer.vehicles, inner.vehicles)) continue;
      outer.held += inner.own();
      outer.held_users |= reach_[inner.vehicles];
      ++outer.held_classes;
    }
  }
  return shares;
}

/// Its name leaves that open, so the numbers decide, with room for a slip or two.
bool ClassSums::sums_its_implied_classes(int vehicles, const std::vector<Cell>& cells) const {
  const bool has_plain_trucks = std::ranges::count(survey_.classes, "truck", &TrafficClass::key) > 0;
  const std::string& key = survey_.classes[vehicles].key;
  const int least_classes = (has_plain_trucks && key == "heavy") || key.starts_with("total") ? 1 : 2;
  int agree = 0;
  int differ = 0;
  for (const Cell cell : cells) {
    for (const Share& share : shares_in(cell)) {
      if (share.vehicles != vehicles || share.held_classes == 0 || share.stated + share.held == 0) continue;
      const bool enough =
          share.held_classes >= least_classes && (share.held_users & survey_.classes[vehicles].named) != 0;
      ++(enough && is_same_count(share.stated, share.held) ? agree : differ);
    }
  }
  return agree > 0 && agree >= 9 * differ;
}

double ClassSums::unmotorised_in(Cell cell) const {
  double count = 0.0;
  for (const Entry& entry : cell)
    count += survey_.classes[entry.count.vehicles].may_drive() ? 0.0 : entry.count.value.value_or(0);
  return count;
}

bool ClassSums::all_includes_bicycles(const std::vector<Cell>& cells) const {
  int lead = 0;
  for (const Cell cell : cells) {
    const double bicycles = unmotorised_in(cell);
    const std::vector<Share> shares = bicycles > 0 ? shares_in(cell) : std::vector<Share>();
    if (shares.empty() || reach_[shares.back().vehicles] != users::motor) continue;
    lead += (shares.back().held_users & users::car) != 0 && is_same_count(shares.back().own(), bicycles) ? 1 : -1;
  }
  return lead > 0;
}

void ClassSums::add_unknown(const Entry& entry, const std::vector<Share>& shares, Series& series) const {
  const TrafficClass& users = survey_.classes[entry.count.vehicles];
  const double value = entry.count.value.value_or(0);
  if (value == 0 || !series.fault.empty()) return;
  const auto all =
      std::ranges::find_if(shares, [&](const Share& share) { return reach_[share.vehicles] == users::motor; });
  if (users.named == users::weighted || (all != shares.end() && !all_has_bicycles_ && value <= all->stated)) {
    return series.remarks.note(
        fmt::format("{} is not added to the other counts, which have all the vehicles", in_quotes(users.name)));
  }
  series.fault = fmt::format("{} has counts for {}, which is no class that is known; say what it counts with {}",
                             entry.record->place, in_quotes(users.name), class_option_for(users.name));
}

/// Whether the classes add up to all vehicles over the junction, but not on each movement: a heading is then wrong, and
/// the larger count of each movement would have some vehicles twice.
bool ClassSums::only_movements_differ(const std::vector<Cell>& cells) const {
  double over = 0.0;
  double under = 0.0;
  for (const Cell cell : cells) {
    double excess = 0.0;
    for (const Share& share : shares_in(cell)) excess += share.vehicles == 0 ? -share.stated : share.own();
    (excess > 0 ? over : under) += std::abs(excess);
  }
  return over > 0 && is_same_count(over, under);
}

void ClassSums::add(const std::vector<Cell>& cells, Bin& bin, Series& series) const {
  const auto is_all = [](const Entry& entry) { return entry.count.vehicles == 0 && entry.count.value; };
  const auto has_all = [&](Cell cell) { return std::ranges::any_of(cell, is_all); };
  bin.has_all = !all_has_bicycles_ && std::ranges::any_of(cells, has_all);
  const auto lacks_all = [&](Cell cell) {  // a class's table has a movement that the table of all vehicles lacks
    return bin.has_all && !survey_.sources[cell.front().record->block].classes.contains(0) && !has_all(cell);
  };
  const bool all_decides = bin.has_all && only_movements_differ(cells);
  for (const Cell cell : cells) {
    if (lacks_all(cell)) {
      for (const Share& share : shares_in(cell)) bin.shortfall += share.own();
    }
    if (!(all_decides && lacks_all(cell))) add_cell(cell, all_decides, bin, series);
  }
}

void ClassSums::add_cell(Cell cell, bool all_decides, Bin& bin, Series& series) const {
  const int movement = cell.front().count.movement;
  double scale = cell.front().record->hourly_rates ? static_cast<double>(series.step) / hour : 1.0;
  const auto take = [&](int vehicles, Users kinds, double value) {
    bin.volumes.push_back({movement, vehicles, std::countr_zero(kinds), value * scale});
    if (!survey_.movements[movement].unassigned) bin.total += value * scale;
  };
  const std::vector<Share> shares = shares_in(cell);
  const bool has_all = !shares.empty() && reach_[shares.back().vehicles] == users::motor;

  for (const Entry& entry : cell) {
    const TrafficClass& users = survey_.classes[entry.count.vehicles];
    if (!users.may_drive()) continue;
    if (!entry.count.value) {
      if (!has_all) bin.volumes.push_back({movement, entry.count.vehicles});
    } else if (users.named == users::weighted && !has_motor_classes_) {
      series.remarks.warn("the counts are in passenger car units, and each is taken for a car");
      take(entry.count.vehicles, users::car, *entry.count.value);
    } else if (users.motor() == 0) {
      add_unknown(entry, shares, series);
    }
  }
  // Beside all vehicles, "Heavy" and "Buses" may overlap with no way to tell, so the count of all decides.
  const bool overlap = has_all && shares.back().held > shares.back().stated &&
                       (all_decides || (shares.back().held_users & users::car) == 0);
  if (overlap) scale *= shares.back().stated / shares.back().held;
  for (const Share& share : shares) {
    const Users named = survey_.classes[share.vehicles].motor();
    const bool whole =
        (named & ~share.held_users) == 0 || ((share.held_users & users::car) != 0 && share.held_classes > 1);
    const bool checks_only = all_has_bicycles_ && named == users::motor && (share.held_users & users::car) != 0;
    const double own = checks_only ? std::max(0.0, share.own() - unmotorised_in(cell)) : share.own();
    take(share.vehicles, whole ? named : named & ~share.held_users, checks_only ? 0.0 : own);
    const double shortfall = std::max(0.0, share.held - share.stated);
    bin.surplus += whole || checks_only ? own : 0.0;
    bin.shortfall += shortfall;
    if (shortfall > 0 || ((whole || checks_only) && own > 0)) bin.unequal_sum = share.vehicles;
  }
}

}  // namespace lanefree::import::counts
