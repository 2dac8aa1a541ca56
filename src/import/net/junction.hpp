#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "import/counts/counts.hpp"

namespace lanefree::import {

/// One junction of a SUMO network.
struct NetJunction {
  std::string name;
  std::vector<std::string> ids;  ///< of its nodes and its signal
  Point centre;                  ///< in the network's coordinates
  Intersection intersection;
  std::vector<std::string> leg_edges;  ///< for each leg, the edges that it was made from, in words
  EdgeGraph graph;
  std::vector<std::string> notes;  ///< what was approximated
  std::vector<std::string> warnings;
};

/// From the bytes of a .net.xml or .net.xml.gz, which `source` names in messages. `id` is as for `--junction`.
/// Throws InputError.
NetJunction parse_net_junction(std::string_view bytes, std::string_view source, const std::string& id);

}  // namespace lanefree::import
