#pragma once

#include <filesystem>
#include <string>

#include "sim/batch_control.hpp"

namespace lanefree {

/// Writes a crossing's batch, plan and trace in `folder / prefix`, and names them in its figures, relative to `folder`.
void save_crossing(Crossing& crossing, const std::string& control, const Scenario& scenario,
                   const std::filesystem::path& folder, const std::string& prefix = "");

}  // namespace lanefree
