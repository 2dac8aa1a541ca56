#pragma once

#include <string_view>

namespace lanefree {

/// The release, as "major.minor.patch".
std::string_view version();

}  // namespace lanefree
