#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "results/json.hpp"

// Tells a damaged file, which may be replaced, from one that a newer release wrote, which must be left as it is.
// `source` names a file in messages.
namespace lanefree {

/// Throws InputError if there is a JSON file here with a newer format_version.
void refuse_if_newer(const std::filesystem::path& file);

/// The text of a file that only we read, with a checksum.
std::string sealed(const Json& content);

/// The content of such a file; none if it has been cut short or changed. Throws InputError for a newer format.
std::optional<Json> unsealed(const std::string& text, const std::string& source);

/// Runs `read` on unsealed content, and names the file in any refusal. A checksum does not show who wrote a file.
void read_content(const std::string& source, const std::function<void()>& read);

}  // namespace lanefree
