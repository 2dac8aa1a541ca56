#pragma once

#include "signal/logic/junction.hpp"

namespace lanefree::signals {

/// Whether two links from different lanes cross, merge or brush. The junction must have its paths.
LinkTable conflicts_of(const Junction& junction);

}  // namespace lanefree::signals
