#pragma once

#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "base/stopwatch.hpp"
#include "lanefree/flow.hpp"
#include "study/flow/time_left.hpp"

namespace lanefree::flow {

/// Reports on controls that are studied side by side. Threads may share it, and it calls the listener from one at a
/// time.
class StudyProgress {
 public:
  /// `controls` has a place for each control, with nothing done.
  StudyProgress(std::vector<ControlWork> controls, const FlowOptions& options);

  /// `share_done` is of that control's own study. It may fall, where the study finds more to do.
  void step(std::size_t control, const std::string& step, double share_done);

  /// The control has nothing to do. Say so of all such before any work, for the sake of the first estimates.
  void skip(std::size_t control);

  /// Gives the control's figure.
  void finish(std::size_t control, const FlowControlResult& result, bool was_kept);

 private:
  void share_out_time();
  void advance(std::size_t control, double share_done);
  void report(const std::string& step, bool is_result);

  const FlowOptions& options_;
  std::mutex mutex_;
  std::vector<ControlWork> controls_;
  std::set<std::size_t> running_;
  Stopwatch clock_;
  double shared_until_ = 0.0;  ///< s on the clock
  double share_shown_ = 0.0;
};

}  // namespace lanefree::flow
