#pragma once

#include <string>
#include <string_view>

namespace lanefree {

/// 32 hexadecimal digits that stand for the bytes, the same on every machine.
std::string digest(std::string_view bytes);

bool is_digest(std::string_view text);

}  // namespace lanefree
