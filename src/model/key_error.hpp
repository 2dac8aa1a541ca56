#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lanefree/error.hpp"

namespace lanefree {

/// "KEY = VALUE: REASON". A reader that knows where each key came from puts the file and line in front.
class KeyError : public InputError {
 public:
  /// `value` may be empty. `related` are other keys that take part in the fault.
  KeyError(const std::string& key, std::string_view value, std::string_view reason,
           std::vector<std::string> related = {});

  /// The key at fault, then the related ones.
  const std::vector<std::string>& keys() const { return keys_; }

 private:
  std::vector<std::string> keys_;
};

/// The error for a dotted key that is not among those `known`, with the one that was likely meant.
KeyError unknown_key(const std::string& key, std::string_view value, const std::vector<std::string>& known);

}  // namespace lanefree
