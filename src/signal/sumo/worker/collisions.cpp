#include "signal/sumo/worker/collisions.hpp"

#include <libsumo/Simulation.h>
#include <libsumo/Vehicle.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "geometry/polygon.hpp"

namespace lanefree::sumo {
namespace {

struct PlacedBody {
  const std::string* id = nullptr;
  Point centre;
  double radius = 0.0;  ///< m, of a circle round it
  std::array<Point, 4> corners;
};

PlacedBody placed_body(const std::string& id, const signals::Body& body) {
  const libsumo::TraCIPosition front = libsumo::Vehicle::getPosition(id);
  const double heading = (90.0 - libsumo::Vehicle::getAngle(id)) * std::numbers::pi / 180;
  const Point centre = Point{front.x, front.y} - body.length / 2 * direction(heading);
  return {&id, centre, (body.length + body.width) / 2,
          rectangle({centre.x, centre.y, heading}, body.length, body.width)};
}

}  // namespace

void Collisions::look(const std::vector<const Trip*>& trips, const std::vector<signals::Body>& shapes) {
  for (const auto& collision : libsumo::Simulation::getCollisions()) {
    collided_.insert(std::minmax(collision.collider, collision.victim));
  }
  std::vector<PlacedBody> bodies;
  bodies.reserve(trips.size());
  for (const Trip* trip : trips) bodies.push_back(placed_body(trip->id, shapes[trip->performance.body]));
  for (auto one = bodies.begin(); one != bodies.end(); ++one) {
    for (auto other = bodies.begin(); other != one; ++other) {
      const Point apart = one->centre - other->centre;
      const double reach = one->radius + other->radius;
      if (dot(apart, apart) < reach * reach && signed_distance(one->corners, other->corners) < 0) {
        collided_.insert(std::minmax(*one->id, *other->id));
      }
    }
  }
}

}  // namespace lanefree::sumo
