#pragma once

#include <cstddef>
#include <map>
#include <optional>

#include "signal/logic/crossing_rules.hpp"
#include "signal/sumo/worker/tracker.hpp"

namespace lanefree::sumo {

/// A job's people. They wait at the kerb outside SUMO, which walks them over once the signal and the rules let them go.
/// It also judges, and keeps if asked, how all bodies moved. In a job with no crossings it does nothing.
class Crowd {
 public:
  /// Both must outlive it.
  Crowd(const Job& job, Tracker& tracker);

  /// After each of SUMO's steps, once the tracker is up to date.
  void look(int step);

  /// Those who wait for a walk signal press its button.
  void press_buttons(signals::Controller& controller) const;

  /// For the coming step. Without a controller, the crossings have no signals.
  void decide(const signals::Controller* controller);

  /// By arrival, the drivers who are to stop for people.
  const std::map<std::size_t, signals::Yield>& yields() const { return rules_.yields(); }

  /// Whether some driver waits for people who are on their way.
  bool holds_traffic() const { return is_moving_ && !yields().empty(); }

  bool is_done() const { return next_ == job_.people.arrivals.size() && present_.empty(); }

  PeopleResult finish();

 private:
  struct Person {
    signals::Walker walker;
    std::optional<double> ready;  ///< s from which they would step off, once they have seen a walk signal
    std::optional<Pose> pose;     ///< in SUMO
    bool is_halted = false;
  };

  void read_vehicles();
  void read_people();
  void read_person(std::size_t index, Person& person);
  void keep(Motion& motion, const Pose& pose, double speed) const;
  void watch_signals(const signals::Controller& controller);
  void direct(std::size_t index, Person& person) const;

  const Job& job_;
  Tracker& tracker_;
  signals::CrossingRules rules_;
  signals::BodyWatch watch_;
  int step_ = 0;
  double time_ = 0.0;
  std::size_t next_ = 0;  ///< the first who has yet to come
  std::map<std::size_t, Person> present_;
  bool is_moving_ = false;
  std::vector<signals::RoadUser> users_;
  std::vector<std::optional<Pose>> poses_;  ///< by arrival, at the last look
  std::vector<signals::MovedBody> bodies_;
  PeopleResult result_;
};

}  // namespace lanefree::sumo
