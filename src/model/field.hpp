#pragma once

#include <string_view>
#include <variant>
#include <vector>

#include "lanefree/signal_settings.hpp"

namespace lanefree {

/// One key of a scenario table, bound to the value it sets. Reading, writing, checking and sweeping all work from
/// these.
struct Field {
  std::string_view key;
  std::variant<double*, int*, bool*> value;
  double least = 0.0;  ///< allowed, like `most`
  double most = 0.0;   ///< infinity where `inf` may be given
  std::string_view unit;
};

std::vector<Field> fields(SignalSettings& settings);
std::vector<Field> fields(Driver& driver);

}  // namespace lanefree
