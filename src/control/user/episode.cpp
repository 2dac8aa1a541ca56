#include "control/user/episode.hpp"
#include "sim/flow_control.hpp"

namespace lanefree::user {

Episode::Episode(const lanes::RouteLibrary& routes, double duration, std::uint64_t seed)
    : arrivals_(make_arrivals(routes.roadway().scenario, routes.roadway().road, 1.0, duration, seed)),
      judge_(routes.roadway().scenario),
      simulator_(routes.roadway().scenario, {arrivals_, duration, seed},
                 [this](std::size_t, const Track& track) { judge_.add(track); }),
      desk_(routes, false) {
  desk_.observe(simulator_);
}

std::string Episode::advance() {
  over_ = over_ || !simulator_.step(*this);
  try {
    if (!over_) desk_.observe(simulator_);
  } catch (const flow::ControlFailure& failure) {
    over_ = true;
    return failure.what();
  }
  return "";
}

std::vector<std::string> Episode::faults() const {
  std::vector<std::string> messages;
  for (const Fault& fault : judge_.verdict().faults) messages.push_back(fault.message);
  return messages;
}

}  // namespace lanefree::user
