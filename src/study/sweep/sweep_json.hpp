#pragma once

#include <string>

#include "study/sweep/manifest.hpp"

namespace lanefree {

/// The text of a sweep's results.json. Identical runs give identical bytes.
std::string sweep_json(const Manifest& manifest, const SweepResult& result);

}  // namespace lanefree
