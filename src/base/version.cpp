#include "lanefree/version.hpp"

namespace lanefree {

std::string_view version() { return LANEFREE_VERSION; }

}  // namespace lanefree
