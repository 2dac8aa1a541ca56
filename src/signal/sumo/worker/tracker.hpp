#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "signal/sumo/job.hpp"

namespace lanefree::sumo {

/// Times the vehicles in SUMO at their marks: the arm, the stop line and the finish. It asks after a vehicle only
/// when that one could be about to reach its next mark.
class Tracker {
 public:
  /// Follows the job's trips from the start.
  explicit Tracker(const Job& job);

  /// Follows one more, which has been added to SUMO. `index` is its place among the results.
  void follow(std::size_t index, Trip trip);

  /// After each of SUMO's steps, which count from 0, under the aspects that it ran with. Waiting for people who are on
  /// their way is like waiting at a red.
  void update(int step, const signals::Aspects& shown, bool people_hold_traffic);

  /// Takes every vehicle that had not entered by `time` out of SUMO and the queues.
  void close_gates(double time);

  /// Takes a sample if one is due. False between two samples, where a run must not end.
  bool record(int step);

  bool is_waiting_to_depart(std::size_t index) const;

  /// Their indices, in rising order.
  std::vector<std::size_t> on_road() const;

  /// Null unless it is on the road.
  const Trip* trip_on_road(std::size_t index) const;

  /// Those put into a lane, in their order. Whoever reads it takes out those who have gone.
  std::deque<std::size_t>& file_from(std::size_t lane) { return files_[lane]; }

  signals::Queues& queues() { return queues_; }
  std::vector<TripResult>& results() { return results_; }
  std::size_t unfinished() const { return unfinished_; }
  bool gridlock() const { return gridlock_; }

 private:
  /// How long something has made no headway, in seconds for which it was free to.
  struct Stall {
    double seconds = 0.0;
    double metres = 0.0;
    bool is_gridlock_after(double driven, double time, bool free_to_go);
  };

  struct Followed {
    Trip trip;
    bool on_road = false;
    int last_look = 0;  ///< step
    int next_look = 0;
    double driven = 0.0;              ///< m, at the last look
    std::optional<double> to_finish;  ///< m from its departure; known once it is on its exit edge
    Stall stall;
  };

  void note_comings_and_goings(int step);
  void pass_marks(std::size_t index, Followed& vehicle, double before, int step);
  int steps_to_next_mark(const Followed& vehicle, const TripResult& result) const;
  bool lane_gives_way(int link, const signals::Aspects& shown) const;

  const signals::Program& program_;
  Recording recording_;
  signals::Queues queues_;
  std::vector<std::deque<std::size_t>> files_;  ///< by lane
  std::vector<TripResult> results_;
  std::map<std::size_t, Followed> followed_;
  std::unordered_map<std::string, std::size_t> index_of_;
  std::size_t unfinished_ = 0;
  Stall stall_;
  bool gridlock_ = false;
};

}  // namespace lanefree::sumo
