#pragma once

#include <string>
#include <vector>

#include "import/net/passages.hpp"

namespace lanefree::import::net {

/// The stages of the signal that controls the passages, without its timings; none if it has no program.
/// Adds to `notes` what was kept and what was left out.
std::vector<Phase> phases_of(const Network& network, const std::vector<Passage>& passages,
                             std::vector<std::string>& notes);

}  // namespace lanefree::import::net
