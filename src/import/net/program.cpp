// A tlLogic becomes phases with timings:
// - G and O are `green`; g, o and no signal are `give_way`. s is `turn_on_red` for a kerb-side turn that also has a
//   green, and `give_way` for any other.
// - y and up to 8 s of red after it are the yellow and all-red. A longer pause is a phase with no movements. A green
//   that goes straight to red has its last 3 s as yellow.
// - Greens that start or end one after another get short phases of their own.
// - minDur, maxDur and max-gap are the least green, the longest green and the passage time.
// - A NEMA program has maxDur as each green time, and its coordinated phases have the maximum recall.

#include "import/net/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/wording.hpp"
#include "import/counts/xml.hpp"
#include "import/net/cycle.hpp"
#include "import/net/rings.hpp"
#include "model/limits.hpp"
#include "model/phases.hpp"
#include "model/road_check.hpp"
#include "model/road_links.hpp"

namespace lanefree::import::net {
namespace {

double to_tenths(double seconds) { return std::round(seconds * 10) / 10; }

/// The phases that come round again, from the first by each one's `next`. A choice goes to one not yet run.
std::vector<int> running_order(const std::vector<ProgramPhase>& phases) {
  const int count = static_cast<int>(phases.size());
  std::vector<int> order;
  std::vector<bool> seen(count);
  int at = 0;
  while (at < count && !seen[at]) {
    seen[at] = true;
    order.push_back(at);
    std::vector<int> next = phases[at].next;
    std::erase_if(next, [&](int index) { return index < 0 || index >= count; });
    if (next.empty()) next.push_back((at + 1) % count);
    const auto fresh = std::ranges::find_if(next, [&](int index) { return !seen[index]; });
    at = fresh == next.end() ? next.front() : *fresh;
  }
  order.erase(order.begin(), std::ranges::find(order, at));
  return order;
}

bool gives_no_more(const Lights& stage, const Lights& other) {
  return std::ranges::equal(stage, other, [](Light here, Light there) { return here <= there; });
}

bool serves(const std::vector<Phase>& phases, const Way& way) {
  return std::ranges::any_of(phases, [&](const Phase& phase) {
    return std::ranges::count(phase.green, way) + std::ranges::count(phase.give_way, way) > 0;
  });
}

std::vector<Way> kerb_side_turns(const Road& road) {
  std::vector<Way> turns;
  for (int i = 0; i < std::ssize(road.movements()); ++i) {
    if (is_kerb_side(road, road.movements()[i].turn)) turns.push_back(road.way_of(i));
  }
  return turns;
}

class ProgramImport {
 public:
  ProgramImport(const std::string& signal, const Program& program, const std::vector<Passage>& passages,
                NetJunction& junction)
      : name_("signal " + excerpt(signal)),
        program_(program),
        road_(junction.intersection),
        heads_(signal, passages, program, kerb_side_turns(road_)),
        junction_(junction) {}

  /// False if the program has no two stages for cars.
  bool run() {
    std::vector<Phase> phases = program_.type == "NEMA" ? ring_phases(program_, heads_) : timed_phases();
    const std::vector<Phase> stages = untimed_stages();
    const auto is_lost = [&](const Way& way) { return serves(stages, way) && !serves(phases, way); };
    if (fits(phases) && std::ranges::none_of(heads_.ways(), is_lost)) {
      note_timings(phases);
    } else if (phases = stages; fits(phases)) {
      junction_.warnings.push_back(
          fmt::format("{} keeps its {} stages for cars but not its timings, which make no cycle of up to {} phases "
                      "that serves them all",
                      name_, phases.size(), limits::phases));
    } else {
      return false;
    }
    for (const Way& way : heads_.ways()) {
      if (!serves(phases, way)) junction_.warnings.push_back(fmt::format("{} never lets {} go", name_, way_name(way)));
    }
    junction_.intersection.phases = phases;
    junction_.intersection.turn_on_red = heads_.turns_on_red();
    return true;
  }

 private:
  bool fits(const std::vector<Phase>& phases) const {
    try {
      check_phases({.phases = phases}, road_);
      return phases.size() >= 2;
    } catch (const InputError&) {
      return false;
    }
  }

  std::vector<Phase> timed_phases() {
    std::vector<Interval> intervals;
    for (const int index : running_order(program_.phases)) {
      const ProgramPhase& phase = program_.phases[index];
      intervals.push_back({heads_.lights(phase.state), phase.duration, std::max(0.0, phase.duration - phase.shortest),
                           std::max(0.0, phase.longest - phase.duration)});
    }
    if (const std::size_t skipped = program_.phases.size() - intervals.size(); skipped > 0) {
      dropped_.push_back(fmt::format("{} of its states, which its cycle skips", skipped));
    }
    cycle_ = cycle_of(intervals);
    const bool has_ranges =
        std::ranges::any_of(intervals, [](const Interval& interval) { return interval.shrink + interval.stretch > 0; });
    std::vector<Phase> phases;
    for (const TimedStage& stage : cycle_.stages) phases.push_back(timed_phase(stage, has_ranges));
    return phases;
  }

  /// Every phase is called, as in SUMO: to skip one could skip part of the time between two conflicting greens.
  Phase timed_phase(const TimedStage& stage, bool has_ranges) const {
    Phase phase = heads_.phase(stage.lights);
    phase.green_time = to_tenths(stage.green);
    phase.yellow = to_tenths(stage.yellow);
    phase.all_red = to_tenths(stage.all_red);
    phase.recall = Recall::minimum;
    const bool is_pause = std::ranges::all_of(
        cycle_.stages, [&](const TimedStage& other) { return gives_no_more(stage.lights, other.lights); });
    if (has_ranges || is_pause || stage.green < SignalSettings().min_green) {
      phase.min_green = to_tenths(std::max(stage.green - stage.shrink, 0.1));
    }
    if (stage.stretch == 0) return phase;
    constexpr double longest_green = 600;  // s
    phase.max_green = to_tenths(std::min(stage.green + stage.stretch, longest_green));
    if (program_.type == "actuated") phase.passage_time = counts::leading_number(program_.parameter("max-gap", "3"));
    return phase;
  }

  /// Leaves out changes between stages, and each stage that gives cars nothing that another does not.
  std::vector<Phase> untimed_stages() const {
    constexpr double shortest = 2.0;  // s; less is an overlap between two stages
    std::vector<Lights> stages;
    for (const ProgramPhase& phase : program_.phases) {
      const Lights stage = heads_.lights(phase.state);
      if (phase.longest < shortest || std::ranges::count(stage, Light::yellow) > 0) continue;
      if (std::ranges::none_of(stage, lets_go) || stages.size() > limits::phases) continue;
      if (std::ranges::any_of(stages, [&](const Lights& other) { return gives_no_more(stage, other); })) continue;
      std::erase_if(stages, [&](const Lights& other) { return gives_no_more(other, stage); });
      stages.push_back(stage);
    }
    std::vector<Phase> phases;
    phases.reserve(stages.size());
    for (const Lights& stage : stages) phases.push_back(heads_.phase(stage));
    return phases;
  }

  void note_timings(const std::vector<Phase>& phases) {
    const double length = to_tenths(cycle_length(phases));
    const bool has_rings = program_.type == "NEMA";
    note(fmt::format("keeps the timings of its program {}: {} phases{} in a cycle of {} s",
                     in_quotes(excerpt(program_.id)), phases.size(),
                     has_rings ? " in rings, each at its longest green," : "", length));
    constexpr double netconvert_cycle = 90;  // s
    if (program_.id == "0" && length == netconvert_cycle) {
      note(
          "has the name and the cycle that netconvert gives to a program that it guesses; check it against the street");
    }
    if (cycle_.adds_yellow) note("goes from green straight to red, so the last seconds of such a green are now yellow");
    note_gains();
    const double stated = counts::leading_number(program_.parameter("total-cycle-length"));
    if (program_.parameter("coordinate-mode") == "true") {
      dropped_.push_back(fmt::format("its coordination at a cycle of {} s", stated));
    }
    if (program_.offset != 0) dropped_.push_back(fmt::format("its offset of {} s", program_.offset));
    if (program_.type != "static" && !program_.type.empty())
      dropped_.emplace_back("its own detectors and switching rules");
    if (!dropped_.empty()) note(fmt::format("loses {}", fmt::join(dropped_, ", and ")));
  }

  void note_gains() {
    std::vector<std::string> gains;
    for (std::size_t k = 0; k < cycle_.green_gains.size(); ++k) {
      const double gain = to_tenths(cycle_.green_gains[k]);
      if (std::abs(gain) >= 0.5) gains.push_back(fmt::format("{} {:+} s", way_name(heads_.ways()[k]), gain));
    }
    if (gains.empty()) return;
    note(fmt::format("has greens that phases cannot follow exactly; in a cycle they change by {}",
                     fmt::join(gains, ", ")));
  }

  void note(const std::string& words) { junction_.notes.push_back(name_ + ' ' + words); }

  std::string name_;
  const Program& program_;
  Road road_;
  SignalHeads heads_;
  NetJunction& junction_;
  Cycle cycle_;
  std::vector<std::string> dropped_;
};

}  // namespace

void add_signal(const Network& network, const std::vector<Passage>& passages, NetJunction& junction) {
  const std::vector<std::string> signals = signals_of(passages);
  const auto program = signals.size() == 1 ? network.programs.find(signals.front()) : network.programs.end();
  if (program != network.programs.end() && ProgramImport(program->first, program->second, passages, junction).run()) {
    return;
  }
  junction.notes.push_back(fmt::format("{}, so the signal controls derive phases from the movements",
                                       signals.size() > 1 ? "the approaches have separate signals"
                                                          : "the network has no signal program that can be used here"));
}

}  // namespace lanefree::import::net
