#pragma once

#include <vector>

#include "control/scheduled/earliest_starts.hpp"

// Beam search over the order of priority. Each step books the first vehicle of one lane on the run and start that make
// it least late, given all booked before it; it may still cross ahead of those, in a gap. A partial schedule is judged
// by the weighted lateness of its vehicles, and of the next one in each lane.
namespace lanefree::scheduled {

/// One class of vehicle in one lane.
struct LaneClass {
  std::vector<int> routes;  ///< that it may take from there
  float share = 0.0F;       ///< of the lane's traffic
};

/// One incoming lane, as the search sees it.
struct LaneQueue {
  std::vector<const LaneClass*> known;    ///< its first vehicles, in order
  std::vector<const LaneClass*> classes;  ///< that the one behind them may be of
  float followed = 0.0F;                  ///< the chance that there is one behind them
  float weight = 1.0F;                    ///< of a second's delay in this lane
};

struct Booking {
  int lane = 0;  ///< in the queues that were searched
  Slot slot;
};

struct SearchSize {
  int width = 1;  ///< partial schedules kept at each step
  int steps = 1;  ///< vehicles in a schedule, at most
};

/// The best schedule found, in which each lane's vehicles are in their order. It is empty only if none is known.
std::vector<Booking> search_schedule(const OffsetTable& table, const std::vector<LaneQueue>& queues,
                                     std::vector<Slot> granted, SearchSize size);

}  // namespace lanefree::scheduled
