#include "results/digest.hpp"

#include <fmt/format.h>

#include <boost/uuid/name_generator_sha1.hpp>

namespace lanefree {

std::string digest(std::string_view bytes) {
  const boost::uuids::uuid hash = boost::uuids::name_generator_sha1(boost::uuids::uuid{})(bytes.data(), bytes.size());
  return fmt::format("{:02x}", fmt::join(hash.begin(), hash.end(), ""));
}

bool is_digest(std::string_view text) {
  return text.size() == 32 && text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

}  // namespace lanefree
