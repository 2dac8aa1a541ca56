// Every motor vehicle of the peak hour must be in the demand, or be listed as left out. So a file is refused for:
// - a column that names no turn, or an approach with no side, if it has vehicles in the peak hour;
// - an unknown class or sheet, or numbers every few minutes under an unknown header;
// - a class that is counted at other times but not in the peak hour;
// - two different counts of one movement and time, or a cell that is no count;
// - totals that differ too far from the counts.
// A column's total that is not the sum of its rows, and numbers with no time or beside the table, only get a warning. A
// class that cannot be read is passed over if a sound table of all vehicles has its traffic, which is then cars.

#include "import/counts/balance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "import/counts/cells.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

constexpr double slip_share = 0.02;     // of the hour: a total that is off by less was mistyped
constexpr double unlisted_share = 0.2;  // of the hour: the most that classes with no table of their own may make up
constexpr std::size_t most_doubts_shown = 3;

bool counts_all(const Record* record, const Survey& survey) {
  return survey.sources[record->block].classes.contains(0);
}

/// Where one table has all vehicles, a doubt about a class's table only touches their types.
std::vector<const Doubt*> weighty_doubts(const Bin& bin, const Survey& survey) {
  const auto sound = [&](const Record* record) {
    return counts_all(record, survey) && record->doubts.empty() && !survey.sources[record->block].summary;
  };
  const bool covered = bin.has_all && std::ranges::any_of(bin.records, sound);
  std::vector<const Doubt*> doubts;
  for (const Record* record : bin.records) {
    if (covered && (!counts_all(record, survey) || survey.sources[record->block].summary)) continue;
    for (const Doubt& doubt : record->doubts) doubts.push_back(&doubt);
  }
  return doubts;
}

void check_doubts(const Window& window, const Survey& survey, Remarks& remarks) {
  double beyond_counts = 0.0;
  for (const Bin& bin : window.bins) {
    for (const Doubt* doubt : weighty_doubts(bin, survey)) {
      beyond_counts += doubt->vehicles;
      if (!doubt->from_totals || beyond_counts > slip_share * window.total) throw InputError(doubt->text);
    }
  }
  std::size_t shown = 0;
  for (const std::span<const Bin> bins : {window.bins, std::span(window.series->bins)}) {
    for (const Bin& bin : bins) {
      for (const Record* record : bin.records) {
        if (!record->doubts.empty() && shown++ < most_doubts_shown) remarks.warn(record->doubts.front().text);
      }
    }
  }
}

void check_classes(const Window& window, const Survey& survey) {
  for (const Bin& bin : window.bins) {
    const KnownClass* missing = missing_class(bin, survey);
    if (missing == nullptr) continue;
    const TrafficClass& users = missing->users;
    const std::string when = window.series->timed ? " at " + clock_text(bin.start) : "";
    throw InputError(fmt::format(
        "{} has no {}{}, though the file counts them{}; {}", bin.records.front()->place,
        users.is_all() ? "cars" : "counts of " + in_quotes(users.name) + " to go with it", when,
        missing->fault.empty() ? " elsewhere" : " (" + missing->fault + ')',
        fmt::format(
            "choose another hour with --period, name the columns with --columns, or go without them with --class {}",
            in_quotes((users.stated() ? users.name : "NAME") + "=ignore"))));
  }
}

void check_sums_of_classes(const Window& window, const Survey& survey, Remarks& remarks) {
  double surplus = 0.0;
  double shortfall = 0.0;
  const Bin* unequal = nullptr;
  for (const Bin& bin : window.bins) {
    surplus += bin.surplus;
    shortfall += bin.shortfall;
    if (unequal == nullptr && bin.surplus + bin.shortfall > 0.5) unequal = &bin;
  }
  if (unequal == nullptr) return;
  const TrafficClass& sum = survey.classes[unequal->unequal_sum];
  const auto gives_it = [&](const Record* one) {
    return survey.sources[one->block].classes.contains(unequal->unequal_sum);
  };
  const auto record = std::ranges::find_if(unequal->records, gives_it);
  if (record == unequal->records.end()) return;
  const std::string name = sum.stated() ? sum.name : survey.sources[(*record)->block].sheet;
  const std::string text =
      fmt::format("{} should be the sum of the classes, but in the peak hour its table has {} vehicles {}",
                  (*record)->place, volume_text(std::max(surplus, shortfall)), surplus > shortfall ? "more" : "fewer");
  if (shortfall <= slip_share * window.total &&
      surplus <= (unequal->has_all ? unlisted_share : slip_share) * window.total) {
    return remarks.warn(text + "; check those sheets");
  }
  throw InputError(fmt::format("{}; choose sheets with --sheet, or say what each table counts with {}", text,
                               class_option_for(name.empty() ? "NAME" : name)));
}

}  // namespace

double unread_vehicles(const Bin& bin, const Survey& survey) {
  double vehicles = 0.0;
  for (const Doubt* doubt : weighty_doubts(bin, survey)) vehicles += doubt->from_totals ? 0.0 : doubt->vehicles;
  return vehicles;
}

const KnownClass* missing_class(const Bin& bin, const Survey& survey) {
  std::set<std::string> keys;
  Users held = 0;
  int last_source = -1;
  for (const Record* record : bin.records) {
    if (std::exchange(last_source, record->block) == record->block) continue;
    for (const int index : survey.sources[record->block].classes) {
      const TrafficClass& users = survey.classes[index];
      if (users.is_all()) return nullptr;
      keys.insert(users.key);
      held |= users.motor() | users.implied;
    }
  }
  const auto missing = std::ranges::find_if(survey.known_classes, [&](const KnownClass& known) {
    if (known.users.unknown() && known.fault.empty()) return false;  // the sums of classes judge it
    const Users needed = known.users.is_all() || known.users.unknown() ? users::car : known.users.motor();
    return !keys.empty() && !keys.contains(known.users.key) && (needed & ~held) != 0;
  });
  return missing == survey.known_classes.end() ? nullptr : &*missing;
}

void check_balance(const Window& window, const Survey& survey, Remarks& remarks) {
  check_doubts(window, survey, remarks);
  check_classes(window, survey);
  check_sums_of_classes(window, survey, remarks);
}

}  // namespace lanefree::import::counts
