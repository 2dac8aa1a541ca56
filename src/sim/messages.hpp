#pragma once

#include <limits>
#include <set>
#include <utility>

#include "base/random.hpp"
#include "lanefree/imperfections.hpp"

// The radio between vehicles and the coordinator. The controller's clock is the time at which its commands take effect,
// so it runs ahead of the planning itself, and every delay of a round trip shows as a request that comes late.
namespace lanefree::sim {

class MessageChannel {
 public:
  using Heard = std::pair<double, std::size_t>;  ///< when a request can be answered, and the vehicle's id

  MessageChannel(const Errors& errors, std::uint64_t seed);

  bool can_lose() const { return errors_.message_loss > 0 || outage_ < never; }
  double planning_time() const { return errors_.planning_time; }

  /// Every message that would be acted on from then on is lost. Call it before the first request.
  void fail_from(double time) { outage_ = time; }

  /// A vehicle asks at `time`, and again until one request gets through.
  void request(std::size_t id, double time);

  /// Whether a grant reaches its vehicle. If not, the vehicle asks again.
  bool grant(std::size_t id, double time);

  /// Of the next request; infinity if there is none.
  double next_time() const { return pending_.empty() ? never : pending_.begin()->first; }
  Heard take() { return pending_.extract(pending_.begin()).value(); }

 private:
  static constexpr double never = std::numeric_limits<double>::infinity();

  Errors errors_;
  Random random_;
  double round_trip_;  ///< s
  double outage_ = never;
  std::set<Heard> pending_;
};

}  // namespace lanefree::sim
