#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lanefree/verify.hpp"
#include "model/gates.hpp"
#include "verify/motion.hpp"

namespace lanefree::verifier {

/// The rules at the far ends of the legs, where a flow's vehicles enter and leave. A gate is the far end of one lane.
class GateCheck {
 public:
  /// The scenario must outlive it.
  explicit GateCheck(const Scenario& scenario);

  /// Judges both ends of a vehicle that enters no earlier than any before it, and the spacing of all passes up to its
  /// entry. Returns its top speed.
  double add(const Track& track, const Motion& motion, std::vector<Fault>& faults);

  /// The faults of spacing among the passes that are still to be judged, if no more vehicles come.
  std::vector<Fault> last_faults() const;

 private:
  struct Pass {
    std::string id;
    GatePass pass;
  };

  struct Gate {
    int leg;
    int lane;
    bool incoming;
    Pose pose;
    std::optional<Pass> last;  ///< the latest whose spacing has been judged
  };

  /// A pass that one still to be added could come before.
  struct OpenPass {
    std::size_t gate;
    Pass pass;
  };

  std::optional<std::size_t> gate_at(Point centre, bool incoming) const;
  std::string gate_name(const Gate& gate) const;
  std::optional<int> check_end(const std::string& id, const Motion& motion, bool incoming, std::vector<Fault>& faults);
  std::optional<int> check_way(const Track& track, int from, int to, std::vector<Fault>& faults) const;
  void check_spacing(Gate& gate, const Pass& follower, std::vector<Fault>& faults) const;
  void settle_until(double time, std::vector<Fault>& faults);

  const Scenario& scenario_;
  Road road_;
  std::vector<Gate> gates_;
  std::multimap<double, OpenPass> open_;  ///< by time
};

}  // namespace lanefree::verifier
