#include "signal/logic/queues.hpp"

#include <algorithm>
#include <utility>

namespace lanefree::signals {

Queues::Queues(const std::vector<Link>& links)
    : links_(links), lanes_(std::ranges::max(links, {}, &Link::from_lane).from_lane + 1), traffic_(links.size()) {}

void Queues::join(const Member& member) {
  lanes_[links_[member.link].from_lane].push_back(member);
  count(member, 1);
  mark_blocked();
}

void Queues::pass_line(std::size_t vehicle, int link) {
  std::deque<Member>& lane = lanes_[links_[link].from_lane];
  if (const auto member = std::ranges::find(lane, vehicle, &Member::vehicle); member != lane.end()) {
    count(*member, -1);
    lane.erase(member);
  }
  ++traffic_[link].outgoing;
  mark_blocked();
}

void Queues::withdraw(const std::function<bool(std::size_t)>& is_withdrawn) {
  for (std::deque<Member>& lane : lanes_) {
    for (; !lane.empty() && is_withdrawn(lane.back().vehicle); lane.pop_back()) count(lane.back(), -1);
  }
  mark_blocked();
}

void Queues::count(const Member& member, int change) {
  LinkTraffic& link = traffic_[member.link];
  link.incoming += change;
  link.green_needed = link.incoming > 0 ? link.green_needed + change * member.headway : 0.0;
}

void Queues::mark_blocked() {
  for (int link = 0; link < std::ssize(links_); ++link) {
    const std::deque<Member>& lane = lanes_[links_[link].from_lane];
    traffic_[link].blocked = !lane.empty() && lane.front().link != link;
  }
}

FlowMeter::FlowMeter(std::vector<double> known_ratios)
    : known_ratios_(std::move(known_ratios)), seconds_(known_ratios_.size()) {}

void FlowMeter::count(double time, int link, double headway) {
  counts_.push_back({time, link, headway});
  seconds_[link] += headway;
}

void FlowMeter::read(double time, Traffic& traffic) {
  constexpr double window = 900.0;  // s
  for (; !counts_.empty() && counts_.front().time < time - window; counts_.pop_front()) {
    double& seconds = seconds_[counts_.front().link];
    seconds -= counts_.front().headway;
    if (seconds < 1e-6) seconds = 0.0;  // rounding must not leave a trace of demand
  }
  for (std::size_t link = 0; link < traffic.size(); ++link) {
    traffic[link].flow_ratio = (seconds_[link] + known_ratios_[link] * std::max(0.0, window - time)) / window;
  }
}

}  // namespace lanefree::signals
