#pragma once

#include <string>
#include <vector>

#include "results/statistics.hpp"

// The marks that tables put beside a control's name and figures, and the lines that explain them.
namespace lanefree::cli {

/// The name, with "(today)" after it for the junction's own signal.
std::string control_label(const std::string& name);

/// Empty unless one of the controls is the junction's own signal.
std::string today_line(const std::vector<std::string>& names);

inline RunTotals run_totals(const FlowControlResult& control) {
  return {control.tally.runs, control.tally.gridlocks, control.tally.collisions,
          control.driven.value_or(Driven()).contacts};
}

/// The figure, after a "!" if any of the runs behind it had a collision, a contact or a gridlock.
std::string flagged(const std::string& figure, const RunTotals& totals);

/// What the "!" stands for; empty where there is none.
std::string flag_line(const std::string& name, const RunTotals& totals);

}  // namespace lanefree::cli
