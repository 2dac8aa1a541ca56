#pragma once

#include <limits>
#include <span>
#include <vector>

#include "model/flow_run.hpp"

// The loop between the simulator and a control that plans. The controller observes what has reached the zone, and
// commands tracks. The simulator then steps to the next instant at which it is wanted. It alone knows who is still to
// come and which messages are lost, and the verifier gets the tracks of those that entered.
namespace lanefree::sim {

/// A vehicle that waits at its leg's far end for a track. Under errors, its arrival's time is when its request could
/// first be answered. One whose grant was lost asks again, under the same id.
struct Request {
  std::size_t id = 0;
  Arrival arrival;
  std::optional<int> lane;  ///< that it has to enter by, as in mixed traffic; none for the controller's choice
};

/// A track that a controller means to give a vehicle, or what is left of one that it means to change.
struct Proposal {
  std::size_t id = 0;
  const Track* track = nullptr;
};

/// What the simulator lets a controller see and do.
class Zone {
 public:
  virtual ~Zone() = default;

  virtual double now() const = 0;

  /// Those that have come since the last update, in order.
  virtual std::span<const Request> new_requests() const = 0;

  /// False once the run is over, and only those inside go on.
  virtual bool is_open() const = 0;

  /// By its plan, of a vehicle that has entered; none before that, or once it has left.
  virtual std::optional<State> state_of(std::size_t id) = 0;

  /// Those that have stopped waiting since the last update, and need no track. Only mixed traffic has any.
  virtual std::span<const std::size_t> withdrawn() const { return {}; }

  /// False while people have the road that a waiting vehicle needs. There is an update when that may have changed.
  virtual bool may_plan(std::size_t /*id*/) const { return true; }

  /// Keeps people off the road that these tracks take, or else reserves nothing and returns false. Every track must
  /// pass this before it is given or changed. The last is a waiting vehicle's.
  virtual bool reserve(std::span<const Proposal> /*tracks*/) { return true; }

  /// Convex areas where people wait in their cars, which a track had better go round. Only mixed traffic has any.
  virtual std::vector<Polygon> occupied_areas() const { return {}; }

  /// Where those on the crossings are.
  virtual std::vector<Point> pedestrians() const { return {}; }

  /// Gives a waiting vehicle its track, which starts at its gate, now or later.
  virtual void admit(std::size_t id, Track track) = 0;

  /// False where messages can be lost. A plan then stands once it is granted, so a vehicle needs no further message.
  virtual bool can_revise() const { return true; }

  /// Replaces a vehicle's controls from `rest.times.front()` on, which is one of its knots and not in the past.
  /// Throws InputError unless it `can_revise`.
  virtual void revise(std::size_t id, const Track& rest) = 0;
};

/// What a controller says of an update.
struct Update {
  double next = std::numeric_limits<double>::infinity();  ///< s at which it wants the next one
  bool on_request = false;                                ///< it wants one sooner if a vehicle comes
  bool planned = false;                                   ///< it searched, which counts towards its latency
  bool driving = false;                                   ///< vehicles inside still need commands
};

/// Controls one run.
class ZoneController {
 public:
  virtual ~ZoneController() = default;
  virtual Update update(Zone& zone) = 0;
};

}  // namespace lanefree::sim
