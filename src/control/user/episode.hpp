#pragma once

#include <string>
#include <vector>

#include "control/user/entry_desk.hpp"
#include "sim/simulator.hpp"
#include "verify/flow_judge.hpp"

namespace lanefree::user {

/// One run that its caller steps, as a learning environment does. It grants entries as an EntryController would.
class Episode : sim::ZoneController {
 public:
  /// The routes must outlive it. It has the demand's arrivals for `duration` seconds.
  Episode(const lanes::RouteLibrary& routes, double duration, std::uint64_t seed);

  const Observation& observation() const { return desk_.observation(); }
  bool is_over() const { return over_; }

  /// Lets a waiting vehicle in.
  void grant(int id) { desk_.grant(id, simulator_); }

  /// Goes on to the next observation. Says so if the run has ended in a stall.
  std::string advance();

  /// The verifier's faults, in all the tracks that have ended. At the run's end that is all of them.
  std::vector<std::string> faults() const;

 private:
  sim::Update update(sim::Zone& /*zone*/) override { return desk_.finish(); }

  std::vector<Arrival> arrivals_;
  FlowJudge judge_;
  sim::Simulator simulator_;
  EntryDesk desk_;
  bool over_ = false;
};

}  // namespace lanefree::user
