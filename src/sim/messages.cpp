#include "sim/messages.hpp"

#include <cmath>

#include "model/errors.hpp"
#include "model/tracker_design.hpp"
#include "sim/noise.hpp"

namespace lanefree::sim {
namespace {

/// s beyond a round trip that a vehicle waits for an answer.
constexpr double answer_patience = 0.1;

}  // namespace

MessageChannel::MessageChannel(const Errors& errors, std::uint64_t seed)
    : errors_(scaled(errors)),
      random_(stream_of(seed, Stream::messages, 0)),
      round_trip_(2 * errors_.message_delay + errors_.planning_time + TrackerDesign(errors_).preview()) {}

void MessageChannel::request(std::size_t id, double time) {
  const double loss = errors_.message_loss;
  if (loss >= 1) return;
  const double lost = loss > 0 ? std::floor(std::log(1 - random_.uniform()) / std::log(loss)) : 0.0;  // geometric
  const double heard = time + round_trip_ + lost * (round_trip_ + answer_patience);
  if (heard < outage_) pending_.emplace(heard, id);
}

bool MessageChannel::grant(std::size_t id, double time) {
  if (time < outage_ && random_.uniform() >= errors_.message_loss) return true;
  request(id, time + answer_patience);
  return false;
}

}  // namespace lanefree::sim
