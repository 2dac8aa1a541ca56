#pragma once

#include <vector>

#include "import/net/network.hpp"

namespace lanefree::import::net {

/// The nodes that make up one junction on the ground.
using Site = std::vector<int>;

bool includes(const std::vector<int>& list, int item);

/// Where an edge meets a node. Left and right are as seen looking out from the node.
struct Mouth {
  int edge = 0;
  int node = 0;
  bool incoming = false;
  Point outward;  ///< a unit vector
  Point left;     ///< the side of the lanes for cars
  Point right;
  Point outer_left;  ///< the side of all lanes, footways too
  Point outer_right;
  std::vector<int> lanes;  ///< those for cars, from right to left

  Point middle() const;
};

Mouth mouth_of(const Network& network, int edge, bool incoming);

/// Anticlockwise: those of the edges that lead into or out of a site.
std::vector<Mouth> mouths_round(const Network& network, const Site& site);

/// The road that leads away from a mouth, through as many edges as it takes.
struct Arm {
  Mouth mouth;
  std::vector<int> edges;      ///< the mouth's own first
  std::vector<double> starts;  ///< m from the mouth to where each edge begins
  std::vector<Point> line;     ///< along its middle, from the mouth
  double length = 0.0;         ///< m
  double direction = 0.0;      ///< rad, of the stretch next to the junction

  /// The point so far along the line, or its end.
  Point point_at(double distance) const;
};

Arm follow_arm(const Network& network, const Site& site, const Mouth& mouth);

}  // namespace lanefree::import::net
