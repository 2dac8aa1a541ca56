// Each NEMA phase of a UTDF file becomes one phase of the scenario:
// - BRP gives the barrier, ring and order. With no [Phases] section it is the standard dual ring, with no timings.
// - Phase1 to Phase4 give `green`, and PermPhase1 to PermPhase4 `give_way`. A turn with no phase goes with the movement
//   whose lane it shares, and a shared left gives way unless nothing opposes it.
// - A free phase (-1), or a right that is channelised to yield, stop or flow free, gives way in every phase.
// - MaxGreen is the green time. If those do not add up to the cycle, Start and End are tried, and then it warns.
// - Pedestrian recall is a minimum recall that lasts for the walk and its clearance.
// - Pedestrian and hold phases, and another node's on the same controller, have no movements but keep their time.

#include "import/counts/utdf_signal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "import/counts/cells.hpp"
#include "import/counts/matching.hpp"
#include "model/road.hpp"
#include "model/road_links.hpp"

namespace lanefree::import::counts {
namespace {

constexpr double cycle_tolerance = 0.5;  // s

class SignalBuilder {
 public:
  SignalBuilder(const Survey& survey, const Intersection& junction, Remarks& remarks)
      : survey_(survey), road_(junction), remarks_(remarks), served_(road_.movements().size()) {}

  std::optional<ImportedSignal> build(const EdgeGraph* graph) {
    place_phasing(graph);
    if (std::ranges::none_of(served_, &Phasing::has_phase)) return std::nullopt;
    list_phases();
    const std::vector<Phasing> own = served_;
    for (int movement = 0; movement < std::ssize(own); ++movement) {
      if (!own[movement].has_phase() && !own[movement].free) follow_neighbour(movement, own);
    }
    ImportedSignal signal;
    for (const NumberedPhase& numbered : phases_) add_phase(numbered, signal);
    for (int movement = 0; movement < std::ssize(served_); ++movement) {
      const bool kerb_side = is_kerb_side(road_, road_.movements()[movement].turn);
      if (own[movement].on_red && !served_[movement].free && kerb_side) {
        signal.turn_on_red.push_back(road_.way_of(movement));
      }
    }
    describe(signal);
    return signal;
  }

 private:
  void place_phasing(const EdgeGraph* graph) {
    const std::vector<Placement> placements = place_movements(survey_, road_.legs(), &road_, graph);
    for (std::size_t i = 0; i < placements.size(); ++i) {
      const auto index = road_.find_movement(placements[i].from.value_or(-1), placements[i].to.value_or(-1));
      if (index && !served_[*index].has_phase()) served_[*index] = survey_.movements[i].phasing;
    }
  }

  void list_phases() {
    if (survey_.timing) phases_ = survey_.timing->phases;
    std::set<int> named;
    for (const Phasing& phasing : served_) {
      named.insert(phasing.protected_in.begin(), phasing.protected_in.end());
      named.insert(phasing.permitted_in.begin(), phasing.permitted_in.end());
    }
    for (const int number : named) {
      if (std::ranges::count(phases_, number, &NumberedPhase::number) > 0) continue;
      if (!survey_.timing) {
        phases_.push_back(standard_phase(number));
        continue;
      }
      remarks_.warn(fmt::format("phase {} has movements but no timings, and is left out", number));
      for (Phasing& phasing : served_) {
        phasing.protected_in.erase(number);
        phasing.permitted_in.erase(number);
      }
    }
    sort_phases(phases_);
  }

  bool share_lane(int one, int other) const {
    return std::ranges::any_of(road_.links(), [&](const RoadLink& link) {
      return link.movement == one && std::ranges::any_of(road_.links(), [&](const RoadLink& second) {
               return second.movement == other && second.from_lane == link.from_lane;
             });
    });
  }

  /// Whether traffic from another leg may cross or join the movement while that phase runs.
  bool is_opposed(int movement, int number, const std::vector<Phasing>& own) const {
    const Phase& phase = std::ranges::find(phases_, number, &NumberedPhase::number)->phase;
    const RoadMovement& turn = road_.movements()[movement];
    for (const NumberedPhase& other : phases_) {
      if (other.number != number && (other.phase.barrier != phase.barrier || other.phase.ring == phase.ring)) continue;
      for (std::size_t i = 0; i < own.size(); ++i) {
        const RoadMovement& foe = road_.movements()[i];
        const bool goes = own[i].protected_in.contains(other.number) || own[i].permitted_in.contains(other.number);
        if (goes && foe.from != turn.from && (foe.to == turn.to || !is_kerb_side(road_, foe.turn))) return true;
      }
    }
    return false;
  }

  /// A movement with no phase goes with the one whose lane it shares, or else with the nearest of its approach.
  void follow_neighbour(int movement, const std::vector<Phasing>& own) {
    const RoadMovement& turn = road_.movements()[movement];
    const auto distance = [&](int other) {
      return std::pair(!share_lane(movement, other), std::abs(other - movement));
    };
    std::optional<int> leader;
    for (int other = 0; other < std::ssize(own); ++other) {
      if (road_.movements()[other].from != turn.from || !(own[other].has_phase() || own[other].free)) continue;
      if (!leader || distance(other) < distance(*leader)) leader = other;
    }
    Phasing& phasing = served_[movement];
    if (!leader) {
      phasing.free = true;
      return remarks_.warn(fmt::format("no phase serves {}, so it gives way at all times", turn.name));
    }
    phasing = own[*leader];
    if (!is_far_side(road_, turn.turn)) return;
    for (const int number : own[*leader].protected_in) {
      if (!is_opposed(movement, number, own)) continue;
      phasing.protected_in.erase(number);
      phasing.permitted_in.insert(number);
    }
  }

  void add_phase(const NumberedPhase& numbered, ImportedSignal& signal) const {
    Phase& phase = signal.phases.emplace_back(numbered.phase);
    std::vector<std::string> names;
    for (int movement = 0; movement < std::ssize(served_); ++movement) {
      const Phasing& phasing = served_[movement];
      const bool green = phasing.protected_in.contains(numbered.number);
      const bool permitted = phasing.permitted_in.contains(numbered.number);
      if (green || permitted || phasing.free) (green ? phase.green : phase.give_way).push_back(road_.way_of(movement));
      if (green || permitted) names.push_back(road_.movements()[movement].name);
    }
    const bool shared = survey_.timing && !survey_.timing->other_nodes.empty();
    if (names.empty()) names.emplace_back(shared ? "another node's, or for pedestrians" : "for pedestrians, or a hold");
    signal.phase_names.push_back(fmt::format("NEMA phase {}: {}", numbered.number, joined(names)));
  }

  void describe_timing(const TimingPlan& plan, const std::string& numbers) {
    const double cycle = cycle_of(phases_);
    remarks_.note(fmt::format("the signal is the file's own: {}, with a cycle of {} s",
                              joined({plan.kind, "phases " + numbers}), volume_text(cycle)));
    if (plan.cycle && std::abs(*plan.cycle - cycle) > cycle_tolerance) {
      remarks_.warn(
          fmt::format("the phases add up to a cycle of {} s, which is used, but the file's Cycle Length is {} s",
                      volume_text(cycle), *plan.cycle));
    }
    if (!plan.other_nodes.empty()) {
      remarks_.note(
          fmt::format("controller {} also runs node {}, whose phases keep their time but have no traffic here",
                      plan.controller, joined(plan.other_nodes)));
    }
    if (plan.coordinated) remarks_.note("under `actuated`, the coordinated phases get their full green in every cycle");
    if (!plan.dropped.empty()) remarks_.note("not imported from the signal: its " + joined(plan.dropped));
  }

  void describe(const ImportedSignal& signal) {
    std::vector<std::string> numbers;
    for (const NumberedPhase& one : phases_) numbers.push_back(std::to_string(one.number));
    if (survey_.timing) {
      describe_timing(*survey_.timing, joined(numbers));
    } else {
      remarks_.note(
          fmt::format("the file has phases {} but no timings; they are put in the standard NEMA rings and "
                      "barriers, and each control times them itself",
                      joined(numbers)));
    }
    std::vector<std::string> free;
    for (std::size_t i = 0; i < served_.size(); ++i) {
      if (served_[i].free) free.push_back(road_.movements()[i].name);
    }
    if (!free.empty()) remarks_.note("free of the signal, and so giving way in every phase: " + joined(free));
    if (signal.turn_on_red.empty()) remarks_.note("no turn may go on red");
  }

  const Survey& survey_;
  Road road_;
  Remarks& remarks_;
  std::vector<Phasing> served_;  ///< by the road's movements
  std::vector<NumberedPhase> phases_;
};

}  // namespace

std::optional<ImportedSignal> signal_on_junction(const Survey& survey, const Intersection& junction,
                                                 const EdgeGraph* graph, Remarks& remarks) {
  return SignalBuilder(survey, junction, remarks).build(graph);
}

}  // namespace lanefree::import::counts
