#include "plan/fast/smoothing.hpp"

#include "base/parallel.hpp"
#include "plan/fast/optimiser.hpp"

namespace lanefree::fast {

float effort_of(const Trajectory& path) {
  float sum = 0.0F;
  for (int k = 0; k < path.steps(); ++k) {
    const float along = path[Column::acceleration][k];
    const float across = path[Column::speed][k + 1] * path[Column::yaw_rate][k + 1];
    sum += along * along + across * across;
  }
  return sum * path.step();
}

void smooth(Traffic& traffic, const std::function<bool()>& must_stop) {
  constexpr int vehicles_at_once = 8;
  std::vector<Trajectory> proposals(vehicles_at_once);
  Scene scene;
  traffic.fill(scene);
  // A heavy weight moves far but may squeeze a vehicle beyond recovery; the light ones get what it missed.
  for (const float weight : {1e-2F, 3e-3F, 3e-3F, 1e-3F, 2e-4F}) {
    for (int first = 0; first < traffic.size() && !must_stop(); first += vehicles_at_once) {
      const int count = std::min(vehicles_at_once, traffic.size() - first);
      parallel_for(count, [&](std::size_t index) {
        const int vehicle = first + static_cast<int>(index);
        const Group group = {traffic.problem(), scene, {&vehicle, 1}};
        proposals[index] = traffic.path(vehicle);
        optimise(group, {&proposals[index], 1}, {.most_steps = 8, .least_gain = 0.005F, .effort_weight = weight});
        optimise(group, {&proposals[index], 1}, {.most_steps = 8});
      });
      for (int vehicle = first; vehicle < first + count; ++vehicle) {
        const std::span<const Trajectory> proposal = {&proposals[vehicle - first], 1};
        if (effort_of(proposal[0]) < effort_of(traffic.path(vehicle)) &&
            traffic.involving({&vehicle, 1}, scene, proposal).holds) {
          traffic.replace({&vehicle, 1}, proposal);
        }
      }
    }
  }
}

}  // namespace lanefree::fast
