#include "cli/control_marks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/counted.hpp"
#include "control/registry.hpp"

namespace lanefree::cli {

std::string control_label(const std::string& name) { return is_own_signal(name) ? name + " (today)" : name; }

std::string today_line(const std::vector<std::string>& names) {
  if (std::ranges::none_of(names, is_own_signal)) return "";
  return "Today is the junction's own signal, with the scenario's phases and timings and human drivers.\n";
}

std::string flagged(const std::string& figure, const RunTotals& totals) {
  return totals.gridlocks + totals.collisions + totals.contacts > 0 ? "! " + figure : figure;
}

std::string flag_line(const std::string& name, const RunTotals& totals) {
  std::vector<std::string> mishaps;
  if (totals.gridlocks > 0) mishaps.push_back(counted(totals.gridlocks, "gridlock"));
  if (totals.collisions > 0) mishaps.push_back(counted(totals.collisions, "collision"));
  if (totals.contacts > 0) mishaps.push_back(counted(totals.contacts, "contact"));
  if (mishaps.empty()) return "";
  return fmt::format("! {} had {} in {}, so {}.\n", name, fmt::join(mishaps, " and "), counted(totals.runs, "run"),
                     totals.contacts > 0 ? "its capacity is unsafe" : "treat its figures with care");
}

}  // namespace lanefree::cli
