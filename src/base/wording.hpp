#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lanefree {

/// In double quotes, escaped so that both TOML and JSON read it back.
std::string in_quotes(std::string_view text);

/// With A to Z lowered, and all else as it is.
std::string lower_case(std::string_view text);

/// A user's text cut to fit in a message, on one line.
std::string excerpt(std::string_view text);

/// The option that `word` is most likely a slip for, if any is near.
std::optional<std::string> likely_meant(std::string_view word, const std::vector<std::string>& options);

/// "did you mean X?", or else "use one of X, Y, Z".
std::string suggestion(std::string_view word, const std::vector<std::string>& options);

}  // namespace lanefree
