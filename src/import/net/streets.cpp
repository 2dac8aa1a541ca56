#include "import/net/streets.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/vector.hpp"

namespace lanefree::import::net {
namespace {

bool are_reverses(const Network& network, const Mouth& a, const Mouth& b) {
  const Edge& one = network.edges[a.edge];
  const Edge& other = network.edges[b.edge];
  return one.from == other.to && one.to == other.from;
}

/// `left` is the next arm anticlockwise from `right`.
bool lie_side_by_side(const Network& network, const Arm& right, const Arm& left, bool left_hand) {
  const double parting = wrap_angle(left.direction - right.direction);
  const double gap = cross(direction(right.direction), left.mouth.right - right.mouth.left);
  if (right.mouth.incoming == left.mouth.incoming) {  // as where a turn lane is an edge of its own
    return parting > -0.35 && parting < 0.1 && std::abs(gap) < 5;
  }
  if (right.mouth.incoming != left_hand) return false;
  if (are_reverses(network, right.mouth, left.mouth) && std::abs(parting) < 1) return true;
  constexpr double widest_median = 40.0;  // m
  return parting > -0.8 && parting < 0.35 && gap < widest_median;
}

}  // namespace

bool keeps_left(const Network& network, const Site& site) {
  if (network.left_hand) return *network.left_hand;
  const std::vector<Mouth> mouths = mouths_round(network, site);
  int votes = 0;
  for (const Mouth& mouth : mouths) {
    // SUMO counts lanes from the kerb, which is on the driver's left where traffic keeps left.
    if (mouth.lanes.size() > 1) votes += (mouth.lanes.front() < mouth.lanes.back()) == mouth.incoming ? 1 : -1;
    for (const Mouth& other : mouths) {
      if (!mouth.incoming || !are_reverses(network, mouth, other)) continue;
      const double to_the_left = cross(mouth.outward, other.middle() - mouth.middle());
      if (std::abs(to_the_left) > 0.5) votes += to_the_left > 0 ? 1 : -1;
    }
  }
  return votes > 0;
}

std::vector<Street> streets_of(const Network& network, const Site& site) {
  const bool left_hand = keeps_left(network, site);
  std::vector<Arm> arms;
  for (const Mouth& mouth : mouths_round(network, site)) arms.push_back(follow_arm(network, site, mouth));
  for (std::size_t i = 0; i < arms.size(); ++i) {  // the two directions of a narrow road may share one line
    Arm& next = arms[(i + 1) % arms.size()];
    if (are_reverses(network, arms[i].mouth, next.mouth) && arms[i].mouth.incoming != left_hand &&
        norm(arms[i].mouth.middle() - next.mouth.middle()) < 1) {
      std::swap(arms[i], next);
    }
  }
  std::vector<Street> streets;
  for (const Arm& arm : arms) {
    if (streets.empty() || !lie_side_by_side(network, streets.back().back(), arm, left_hand)) streets.emplace_back();
    streets.back().push_back(arm);
  }
  if (streets.size() > 1 && lie_side_by_side(network, streets.back().back(), streets.front().front(), left_hand)) {
    streets.front().insert(streets.front().begin(), streets.back().begin(), streets.back().end());
    streets.pop_back();
  }
  return streets;
}

std::string street_name(const Network& network, const Street& street) {
  for (const Arm& arm : street) {
    if (const std::string& name = network.edges[arm.mouth.edge].street; !name.empty()) return name;
  }
  return "";
}

std::string street_names(const Network& network, const std::vector<Street>& streets) {
  std::vector<std::string> names;
  names.reserve(streets.size());
  for (const Street& street : streets) names.push_back(street_name(network, street));
  std::erase(names, "");
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return fmt::format("{}", fmt::join(names, " / "));
}

}  // namespace lanefree::import::net
