#pragma once

#include <vector>

#include "plan/fast/trajectory.hpp"

namespace lanefree::fast {

/// Where a separating axis came from, which decides how it turns as the bodies move.
enum class AxisOwner { first_body, second_body, motion, kerb };

/// One step in which a body is near something. The gap is the widest that one axis shows at both ends of the step,
/// less the bodies' bulges, so it holds all through the step.
struct Contact {
  int step;
  int other_step;        // the second body's, which differs only under a time gap
  float shortfall;       // m, the clearance wanted less the gap
  float axis_x, axis_y;  // from the first body to the other thing
  AxisOwner owner;
};

struct Overlap {
  float cost = 0.0F;   // m², the sum of squared shortfalls
  float worst = 0.0F;  // m
};

/// Collects the steps whose shortfall is above `-reach`.
struct ContactList {
  float reach = 0.0F;  // m
  std::vector<Contact> contacts;
};

Overlap overlap(const Trajectory& first, const Trajectory& second, float clearance, ContactList* near = nullptr);

Overlap overlap(const Trajectory& body, const Kerb& kerb, float clearance, ContactList* near = nullptr);

}  // namespace lanefree::fast
