#pragma once

#include <vector>

#include "import/net/legs.hpp"

namespace lanefree::import::net {

/// A way through the site from one lane to another.
struct Passage {
  Connection connection;
  std::vector<const Link*> links;  ///< in the order driven; none for a slip lane
};

/// U-turns are among them.
std::vector<Passage> passages_of(const Network& network, const Site& site, const Legs& legs);

/// A one-way road that leaves an approach before the site, and joins the next leg beyond it.
struct SlipLane {
  Way way;
  int edge = 0;   ///< its first
  int joins = 0;  ///< the edge that it leads on to
};

std::vector<SlipLane> slip_lanes(const Network& network, const Legs& legs);

}  // namespace lanefree::import::net
