#pragma once

#include <optional>
#include <vector>

#include "signal/logic/controller.hpp"

namespace lanefree::mixed {

/// The signal of mixed traffic: Webster's, as in SUMO, which can also rest in red on every approach while automated
/// vehicles have the junction to themselves.
class TrafficLights {
 public:
  enum class Mode { resting, resuming, running, ending };

  explicit TrafficLights(signals::Program program);

  /// Moves on to `time`, with the traffic that needs a green.
  void update(double time, const signals::Traffic& traffic);

  /// Each of these does nothing in the wrong mode. Once asked to resume, it stays red until it is started.
  void ask_to_resume();
  void start();
  void rest_when_greens_are_served();

  Mode mode() const { return mode_; }
  const signals::Layout& layout() const { return program_.layout; }
  signals::Aspect aspect(int link) const { return aspects_[link]; }

  /// s, on the run's clock, at which the link's latest green began, and at which it ended.
  double green_began(int link) const { return began_[link]; }
  double green_ended(int link) const { return ended_[link]; }

  /// s from now until the link could show green, if every present green ended as early as it may.
  double soonest_green(int link) const;

  /// Pushes the button at a leg's crossing, and says whether that shows walk.
  bool call_crossing(int leg);

 private:
  void show(const signals::Aspects& aspects);

  signals::Program program_;
  std::vector<signals::Stage> stages_;
  std::optional<signals::Controller> controller_;
  Mode mode_ = Mode::resting;
  double now_ = 0.0;
  double started_ = 0.0;  ///< s at which the controller's own clock did
  double ends_ = 0.0;     ///< s at which the last yellow does
  signals::Traffic traffic_;
  signals::Aspects aspects_;
  std::vector<double> began_;
  std::vector<double> ended_;
  mutable std::vector<double> soonest_;  ///< empty until it is asked for
};

}  // namespace lanefree::mixed
