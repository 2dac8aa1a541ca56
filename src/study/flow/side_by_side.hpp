#pragma once

#include <filesystem>
#include <vector>

#include "study/flow/kept_controls.hpp"

namespace lanefree::flow {

/// The findings of the options' controls and then of the user's, whose files are written in `folder`. A control that
/// refuses the scenario or fails has a note, and does not stop the others. Throws InputError if all refuse it.
///
/// With `kept`, controls are taken from there and added there, and one whose SUMO worker dies has a `failure`. Without,
/// that throws WorkerDied.
std::vector<ControlFindings> study_side_by_side(const Site& site, const FlowOptions& options,
                                                const ControlFactory& make_control, const std::filesystem::path& folder,
                                                const KeptControls* kept);

}  // namespace lanefree::flow
