#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <functional>
#include <limits>

#include "base/random.hpp"
#include "sim/flow_control.hpp"
#include "study/flow/site.hpp"

// Controls from queueing theory, whose capacities and delays are known.
namespace lanefree::testing {

/// Through traffic on the plain cross, in veh/h from the south, east, north and west.
inline Scenario through_scenario(const std::array<double, 4>& volumes) {
  const std::array<std::string, 4> legs = {"S", "E", "N", "W"};
  Scenario scenario;
  for (std::size_t k = 0; k < legs.size(); ++k)
    scenario.demand.movements.push_back({{legs[k], legs[(k + 2) % 4]}, volumes[k]});
  return scenario;
}

/// Gives each of a job's vehicles its wait.
using Discipline = std::function<std::vector<double>(const flow::Site&, const flow::Job&)>;

class QueueControl : public flow::FlowControl {
 public:
  QueueControl(const flow::Site& site, Discipline discipline, flow::Traits traits = {})
      : site_(site), discipline_(std::move(discipline)), traits_(traits) {}

  flow::Traits traits() const override { return traits_; }

  std::vector<flow::Outcome> run(const std::vector<flow::Job>& jobs) override {
    std::vector<flow::Outcome> outcomes;
    for (const flow::Job& job : jobs) {
      flow::Outcome& outcome = outcomes.emplace_back(flow::Outcome{.collisions = collisions, .timings = timings});
      const std::vector<double> waits = discipline_(site_, job);
      for (std::size_t k = 0; k < waits.size(); ++k) {
        const Arrival& arrival = job.request.arrivals[k];
        const bool enters = arrival.time + waits[k] <= job.request.duration;
        outcome.passages.push_back(enters ? Passage{arrival.time + waits[k], site_.due(arrival) + waits[k]}
                                          : Passage{});
        served += enters ? 1 : 0;
      }
    }
    return outcomes;
  }

  std::vector<MovementTiming> timings;
  int collisions = 0;  ///< in each run
  int served = 0;

 private:
  const flow::Site& site_;
  Discipline discipline_;
  flow::Traits traits_;
};

inline int leg_of(const flow::Site& site, const Arrival& arrival) {
  return site.road.movements()[arrival.movement].from;
}

/// Each leg serves `rate` veh/h by itself, with headways that vary evenly by `spread` either way.
inline Discipline own_servers(double rate, double spread = 0.0) {
  return [=](const flow::Site& site, const flow::Job& job) {
    Random random(job.request.seed + job.request.arrivals.size());
    std::array<double, 4> free{};
    std::vector<double> waits;
    for (const Arrival& arrival : job.request.arrivals) {
      double& next = free[leg_of(site, arrival)];
      waits.push_back(std::max(next - arrival.time, 0.0));
      next = arrival.time + waits.back() + 3600 / rate * random.uniform(1 - spread, 1 + spread);
    }
    return waits;
  };
}

/// All legs share `rate` veh/h, and the east waits for every other.
inline Discipline east_gives_way(double rate) {
  return [=](const flow::Site& site, const flow::Job& job) {
    const auto arrivals = job.request.arrivals;
    std::vector<double> waits(arrivals.size(), std::numeric_limits<double>::infinity());
    std::array<std::deque<std::size_t>, 2> queues;
    std::size_t next = 0;
    for (double now = 0.0; now < job.request.duration; now += 3600 / rate) {
      for (; next < arrivals.size() && arrivals[next].time <= now; ++next) {
        queues[leg_of(site, arrivals[next]) == 1 ? 1 : 0].push_back(next);
      }
      std::deque<std::size_t>& queue = queues[queues[0].empty() ? 1 : 0];
      if (queue.empty()) continue;
      waits[queue.front()] = now - arrivals[queue.front()].time;
      queue.pop_front();
    }
    return waits;
  };
}

/// Each leg discharges at 1,800 veh/h for the first `green` seconds of every `cycle`.
inline Discipline fixed_signal(double cycle, double green) {
  return [=](const flow::Site& site, const flow::Job& job) {
    std::array<double, 4> free{};
    std::vector<double> waits;
    for (const Arrival& arrival : job.request.arrivals) {
      double& next = free[leg_of(site, arrival)];
      double start = std::max(next, arrival.time);
      if (std::fmod(start, cycle) >= green) start = std::ceil(start / cycle) * cycle;
      waits.push_back(start - arrival.time);
      next = start + 2.0;
    }
    return waits;
  };
}

}  // namespace lanefree::testing
