#pragma once

#include <functional>
#include <string>

#include "lanefree/error.hpp"

namespace lanefree::testing {

/// The message of the InputError that `action` throws, or "no error".
inline std::string input_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace lanefree::testing
