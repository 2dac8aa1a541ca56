#pragma once

#include <optional>
#include <vector>

namespace lanefree::flow {

/// Controls whose costs keep about the same ratios from one junction to the next.
enum class WorkKind { lane_free, lanes, sumo, signal_design };

/// How far the study of one control has come. Its times are those of one thread, summed over the threads that it had.
struct ControlWork {
  double cost = 1.0;  ///< as the registry has it; 0 where there is nothing to do
  WorkKind kind = WorkKind::sumo;
  int chain = 0;  ///< the controls of one chain come one after another
  double share_done = 0.0;
  double seconds = 0.0;        ///< that this share took
  double seconds_since = 0.0;  ///< spent beyond it
};

/// The wall time that the rest will take on so many threads, of which one control can keep `most_each` busy. Each
/// control is taken to go at the pace of its kind, and then more and more at its own. None until there is a pace.
std::optional<double> seconds_left(const std::vector<ControlWork>& controls, int threads, int most_each);

}  // namespace lanefree::flow
