#include "plan/fast/contact_slopes.hpp"

#include <algorithm>
#include <cmath>

namespace lanefree::fast {
namespace {

/// One thing's place and size along an axis, and how fast each changes as the axis turns.
struct Shadow {
  float centre = 0.0F;
  float centre_slope = 0.0F;
  float extent = 0.0F;
  float extent_slope = 0.0F;
};

using Shadows = std::array<Shadow, 2>;

Shadow point_shadow(const Contact& contact, float x, float y) {
  return {contact.axis_x * x + contact.axis_y * y, contact.axis_x * y - contact.axis_y * x};
}

/// Where two corners are almost equally near, neither lever should count, or steps would rock between them.
float soft_sign(float value) { return std::clamp(value / 0.02F, -1.0F, 1.0F); }

Shadows body_shadows(const Contact& contact, const Trajectory& path, int step) {
  Shadows shadows;
  for (int end = 0; end < 2; ++end) {
    const int node = step + end;
    const float forward_x = path[Column::forward_x][node];
    const float forward_y = path[Column::forward_y][node];
    const float cosine = contact.axis_x * forward_x + contact.axis_y * forward_y;
    const float sine = forward_x * contact.axis_y - forward_y * contact.axis_x;
    Shadow& shadow = shadows[end] = point_shadow(contact, path[Column::x][node], path[Column::y][node]);
    shadow.extent = path.half_length() * std::abs(cosine) + path.half_width() * std::abs(sine);
    shadow.extent_slope = path.half_width() * soft_sign(sine) * cosine - path.half_length() * soft_sign(cosine) * sine;
  }
  return shadows;
}

GapSlopes slopes_between(const Contact& contact, const Shadows& first, const Shadows& second) {
  std::array<float, 2> gap{};
  std::array<float, 2> by_axis{};
  for (int end = 0; end < 2; ++end) {
    gap[end] = second[end].centre - first[end].centre - first[end].extent - second[end].extent;
    by_axis[end] =
        second[end].centre_slope - first[end].centre_slope - first[end].extent_slope - second[end].extent_slope;
  }
  // The nearer end counts. An axis across the motion balances the two, at the instant when the corners pass.
  float late_share = gap[1] < gap[0] ? 1.0F : 0.0F;
  if (contact.owner == AxisOwner::motion && by_axis[0] * by_axis[1] < 0) {
    late_share = by_axis[0] / (by_axis[0] - by_axis[1]);
  }
  const float half_lever = ((1 - late_share) * by_axis[0] + late_share * by_axis[1]) / 2;

  GapSlopes slopes;
  for (int end = 0; end < 2; ++end) {
    const float share = end == 0 ? 1 - late_share : late_share;
    slopes.first[end] = {-share * contact.axis_x, -share * contact.axis_y, share * first[end].extent_slope};
    slopes.second[end] = {share * contact.axis_x, share * contact.axis_y, share * second[end].extent_slope};
    if (contact.owner == AxisOwner::first_body) slopes.first[end].heading += half_lever;
    if (contact.owner == AxisOwner::second_body) slopes.second[end].heading += half_lever;
  }
  return slopes;
}

}  // namespace

GapSlopes gap_slopes(const Contact& contact, const Trajectory& first, const Trajectory& second) {
  return slopes_between(contact, body_shadows(contact, first, contact.step),
                        body_shadows(contact, second, contact.other_step));
}

GapSlopes gap_slopes(const Contact& contact, const Trajectory& body, const Kerb& kerb) {
  Shadow nearest = {.centre = 1e9F};
  for (const Kerb::Corner& corner : kerb.corners) {
    const Shadow shadow = point_shadow(contact, corner.x, corner.y);
    if (shadow.centre < nearest.centre) nearest = shadow;
  }
  return slopes_between(contact, body_shadows(contact, body, contact.step), {nearest, nearest});
}

}  // namespace lanefree::fast
