#pragma once

#include <string>
#include <vector>

#include "import/net/mouth.hpp"

namespace lanefree::import::net {

/// The arms that lie side by side and become one leg, from right to left looking out.
using Street = std::vector<Arm>;

/// What the network says, or else what the order of the lanes and edges at the site shows.
bool keeps_left(const Network& network, const Site& site);

/// Anticlockwise. The two carriageways of a divided road make one street.
std::vector<Street> streets_of(const Network& network, const Site& site);

/// The first name that its edges have; may be empty.
std::string street_name(const Network& network, const Street& street);

/// As in "High Street / Mill Lane"; empty if none has a name.
std::string street_names(const Network& network, const std::vector<Street>& streets);

}  // namespace lanefree::import::net
