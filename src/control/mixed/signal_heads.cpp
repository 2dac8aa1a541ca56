#include "control/mixed/signal_heads.hpp"

#include <algorithm>

#include "model/crossings.hpp"

namespace lanefree::mixed {

std::vector<SignalHead> signal_heads(const Scenario& scenario, const signals::Junction& junction, int lanes) {
  std::vector<double> setbacks(junction.road.legs().size());
  for (const Crosswalk& crossing : crosswalks(scenario, junction.road)) setbacks[crossing.leg] = crossing.stop_line();
  std::vector<SignalHead> heads(lanes);
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    const int leg = junction.movement_of(link).from;
    heads[junction.lane_of(link)] = {junction.road.incoming(leg, junction.links[link].from_lane, setbacks[leg]),
                                     junction.road.legs()[leg].lane_width,
                                     {{0.0, Light::red}}};
  }
  return heads;
}

void record_lights(std::vector<SignalHead>& heads, const signals::Junction& junction, const TrafficLights& lights,
                   double time) {
  std::vector<Light> by_lane(heads.size(), Light::red);
  for (int link = 0; link < std::ssize(junction.links); ++link) {
    const signals::Aspect aspect = lights.aspect(link);
    Light& light = by_lane[junction.lane_of(link)];
    light = std::max(light, may_go(aspect) ? Light::green : is_yellow(aspect) ? Light::yellow : Light::red);
  }
  for (std::size_t lane = 0; lane < heads.size(); ++lane) {
    if (heads[lane].changes.back().light != by_lane[lane]) heads[lane].changes.push_back({time, by_lane[lane]});
  }
}

}  // namespace lanefree::mixed
