#include "control/scheduled/scheduler.hpp"

#include <algorithm>
#include <array>

#include "base/interrupt.hpp"
#include "control/scheduled/entry_lanes.hpp"

namespace lanefree::scheduled {
namespace {

/// s before its start by which a slot is granted, so that it is not lost if the scheduler is woken a little late.
constexpr double notice = 0.5;

constexpr double usual_width = 12.0;  // on four lanes, a wider beam finds nothing better
constexpr double greatest_width = 1000.0;

/// Vehicles in a schedule at most, unless there are more lanes than that. Later ones have little say in who goes now.
constexpr int usual_steps = 16;

/// A booking on the flow's clock.
struct TimedBooking {
  int lane = 0;
  int route = 0;
  int run = 0;
  double start = 0.0;  ///< s
};

class Scheduler : public sim::ZoneController {
 public:
  Scheduler(const OffsetTable& table, const Options& options)
      : table_(table),
        lanes_(table, options.queue_depth),
        width_(static_cast<int>(std::clamp(usual_width * options.effort, 1.0, greatest_width))) {}

  sim::Update update(sim::Zone& zone) override {
    const double now = zone.now();
    for (const sim::Request& request : zone.new_requests()) lanes_.add(request);
    std::erase_if(granted_,
                  [&](const TimedBooking& one) { return one.start + table_.routes()[one.route].memory < now; });
    bool stale = first_start() < now;
    for (sim::Update update{.on_request = true};;) {
      const std::vector<Slot> granted = granted_slots(now);
      stale |= lanes_.move_up(now, granted);
      stale |= lanes_.note_crossings(zone);
      if (stale) {
        search(now, granted);
        update.planned = true;
      }
      update.next = first_start() - notice;
      if (update.next > now) return update;
      grant_first(zone);
      stale = schedule_.empty();
    }
  }

 private:
  double first_start() const {
    double first = lanes::never;
    for (const TimedBooking& booking : schedule_) first = std::min(first, booking.start);
    return first;
  }

  std::vector<Slot> granted_slots(double now) const {
    std::vector<Slot> slots;
    slots.reserve(granted_.size());
    for (const TimedBooking& one : granted_) slots.push_back({one.route, one.run, static_cast<float>(one.start - now)});
    return slots;
  }

  void search(double now, const std::vector<Slot>& granted) {
    throw_if_interrupted();
    const std::vector<LaneQueue> queues = lanes_.queues(now);
    const SearchSize size{width_, std::max(usual_steps, static_cast<int>(queues.size()))};
    schedule_.clear();
    for (const auto& [lane, slot] : search_schedule(table_, queues, granted, size)) {
      schedule_.push_back({lane, slot.route, slot.run, now + slot.start});
    }
  }

  /// To the lane that is first at the junction, though another may start sooner: that one's slot can then still be
  /// changed for the sake of the vehicle that this grant makes known.
  void grant_first(sim::Zone& zone) {
    const auto at_junction = [&](const TimedBooking& one) {
      const lanes::Route& route = table_.routes()[one.route].route;
      return one.start + route.runs[one.run].times[route.first_inside];
    };
    const int lane = std::ranges::min(schedule_, {}, at_junction).lane;
    const auto booking = std::ranges::find(schedule_, lane, &TimedBooking::lane);
    const lanes::LaneRun& run = table_.routes()[booking->route].run_at(booking->run);
    Track track = track_from(run, booking->start);
    if (!zone.reserve(std::array{sim::Proposal{lanes_.first(lane), &track}})) return schedule_.clear();
    zone.admit(lanes_.pop(lane, zone.now()), std::move(track));
    granted_.push_back(*booking);
    schedule_.erase(booking);
  }

  const OffsetTable& table_;
  EntryLanes lanes_;
  int width_;
  std::vector<TimedBooking> granted_;
  std::vector<TimedBooking> schedule_;  ///< not granted yet
};

}  // namespace

std::unique_ptr<sim::ZoneController> make_scheduler(const OffsetTable& table, const Options& options) {
  return std::make_unique<Scheduler>(table, options);
}

}  // namespace lanefree::scheduled
