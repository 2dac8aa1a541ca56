#pragma once

#include <string_view>

namespace lanefree {

/// Whether a name that a stored file gives is relative, and cannot climb out of its folder.
inline bool stays_inside(std::string_view name) {
  return !name.empty() && !name.starts_with('/') && name.find("..") == std::string_view::npos;
}

}  // namespace lanefree
