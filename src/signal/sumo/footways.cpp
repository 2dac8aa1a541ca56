#include "signal/sumo/footways.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/invariant.hpp"
#include "geometry/vector.hpp"

namespace lanefree::sumo {
namespace {

/// The files that people walk in: an even number, each about as wide as SUMO's own.
struct Stripes {
  int count = 2;
  double width = 0.0;  ///< m
};

Stripes stripes_of(const Crosswalk& crosswalk) {
  constexpr double usual = 0.64;  // m
  const double width = crosswalk.far - crosswalk.near;
  const int count = 2 * std::max(1, static_cast<int>(width / (2 * usual)));
  return {count, width / count - 1e-4};
}

std::string footway_xml(const std::string& id, const char* function, double width, const std::vector<Point>& shape) {
  std::vector<std::string> points;
  points.reserve(shape.size());
  for (const Point point : shape) points.push_back(fmt::format("{:.4f},{:.4f}", point.x, point.y));
  return fmt::format(R"(<edge id="{0}" function="{1}"><lane id="{0}_0" index="0" allow="pedestrian" speed="10")"
                     R"( length="{2:.4f}" width="{3}" shape="{4}"/></edge>)"
                     "\n",
                     id, function, norm(shape[1] - shape[0]), width, fmt::join(points, " "));
}

void insert_before(std::string& xml, const char* tag, const std::string& text) {
  const std::size_t place = xml.find(tag);
  LANEFREE_INVARIANT(place != std::string::npos);
  xml.insert(place, text);
}

}  // namespace

std::string crossing_edge(int index) { return fmt::format(":walk{}_c0", index); }

void add_footways(Job& job) {
  std::string edges;
  std::string junctions;
  std::string connections;
  for (int index = 0; index < std::ssize(job.people.crosswalks); ++index) {
    const Crosswalk& crosswalk = job.people.crosswalks[index];
    const double width = crosswalk.far - crosswalk.near;
    const Point side = width / 2 * crosswalk.outward;
    const Point right = crosswalk.start + side - pedestrian_size * crosswalk.across;
    const Point left = right + (crosswalk.length + 2 * pedestrian_size) * crosswalk.across;
    const std::string id = crossing_edge(index);
    const std::array areas = {fmt::format(":walk{}_w0", index), fmt::format(":walk{}_w1", index)};
    edges += footway_xml(id, "crossing", width, {right, left});
    for (const auto& [area, near] : {std::pair{areas[0], right - crosswalk.across}, std::pair{areas[1], left}}) {
      const Point far = near + crosswalk.across;
      edges += footway_xml(area, "walkingarea", width, {near - side, far - side, far + side, near + side});
    }
    junctions += fmt::format(R"(<junction id="walk{}" type="unregulated" x="{:.4f}" y="{:.4f}" incLanes="{}_0")"
                             " intLanes=\"\"/>\n",
                             index, right.x, right.y, areas[0]);
    for (const auto& [from, to] : {std::pair{areas[0], id}, std::pair{id, areas[1]}}) {
      connections += fmt::format(R"(<connection from="{}" to="{}" fromLane="0" toLane="0" dir="s" state="M"/>)"
                                 "\n",
                                 from, to);
    }
  }
  insert_before(job.net, "<edge ", edges);
  insert_before(job.net, "<junction ", junctions);
  insert_before(job.net, "</net>", connections);
  // With a width like this, one who changes stripe takes up both, and so brushes no one.
  constexpr double squeeze = 0.7;  // SUMO's
  insert_before(
      job.routes, "</routes>",
      fmt::format(R"(  <vType id="{}" vClass="pedestrian" length="{}" width="{}" minGap="0.25" speedDev="0"/>)"
                  "\n",
                  person_type, pedestrian_size, stripes_of(job.people.crosswalks.front()).width / squeeze));
}

std::vector<std::pair<std::string, std::string>> walking_options(const People& people) {
  if (people.crosswalks.empty()) return {};
  return {{"pedestrian.striping.stripe-width", fmt::format("{}", stripes_of(people.crosswalks.front()).width)},
          {"pedestrian.striping.reserve-oncoming.junctions", "0.5"},
          {"pedestrian.striping.jamtime.crossing", "300"},  // s; after that they would walk through one another
          {"pedestrian.striping.dawdling", "0"}};
}

}  // namespace lanefree::sumo
