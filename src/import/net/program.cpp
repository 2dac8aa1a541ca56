#include "import/net/program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/wording.hpp"
#include "model/limits.hpp"

namespace lanefree::import::net {
namespace {

enum class Right { stop, give_way, go };

/// By movement.
using Stage = std::vector<Right>;

Right right_of(char letter) {
  if (letter == 'G' || letter == 'O') return Right::go;
  return letter == 'g' || letter == 's' || letter == 'o' ? Right::give_way : Right::stop;
}

bool is_controlled(const Link* link) { return !link->signal.empty() && link->signal_index >= 0; }

/// The first of the signal's stop lines decides whether to go. A wait further in counts as giving way.
Right right_along(const Passage& passage, const std::string& signal, const std::string& state) {
  std::optional<Right> right;
  for (const Link* link : passage.links) {
    if (!is_controlled(link) || link->signal != signal) continue;
    const Right here = link->signal_index < std::ssize(state) ? right_of(state[link->signal_index]) : Right::stop;
    right = right ? std::min(*right, std::max(here, Right::give_way)) : here;
  }
  return right.value_or(Right::give_way);
}

/// Following each phase's `next`, and then any that the cycle skips.
std::vector<ProgramPhase> in_running_order(const std::vector<ProgramPhase>& phases) {
  std::vector<ProgramPhase> order;
  std::set<int> seen;
  for (int first = 0; first < std::ssize(phases); ++first) {
    for (int i = first; i >= 0 && i < std::ssize(phases) && seen.insert(i).second; i = phases[i].next.value_or(i + 1)) {
      order.push_back(phases[i]);
    }
  }
  return order;
}

/// One ring's phases on one side of the barrier. A ring lists both sides, and a barrier phase ends the first.
std::vector<ProgramPhase> ring_side(const Program& program, std::size_t ring, bool first_side) {
  const auto list = [&](const std::string& key) {
    const auto found = program.parameters.find(key);
    return found == program.parameters.end() ? std::vector<std::string_view>() : words_of(found->second, ", ");
  };
  const auto ends_side = [&](std::string_view name) {
    return std::ranges::any_of(std::array{"barrierPhases", "barrier2Phases", "coordinatePhases"}, [&](const char* key) {
      const std::vector<std::string_view> names = list(key);
      return ring < names.size() && names[ring] == name;
    });
  };
  std::vector<ProgramPhase> side;
  bool on_first = true;
  for (const std::string_view name : list(fmt::format("ring{}", ring + 1))) {
    const auto phase = std::ranges::find(program.phases, name, &ProgramPhase::name);
    if (phase != program.phases.end() && on_first == first_side) side.push_back(*phase);
    on_first = on_first && !ends_side(name);
  }
  return side;
}

/// A dual-ring controller runs a phase of each ring at once. They are paired in order.
std::vector<ProgramPhase> paired_rings(const Program& program) {
  std::vector<ProgramPhase> pairs;
  for (const bool first_side : {true, false}) {
    std::vector<ProgramPhase> one = ring_side(program, 0, first_side);
    std::vector<ProgramPhase> other = ring_side(program, 1, first_side);
    if (one.size() < other.size()) std::swap(one, other);
    for (std::size_t i = 0; i < one.size(); ++i) {
      std::string& state = pairs.emplace_back(one[i]).state;
      const std::string beside = other.empty() ? "" : other[std::min(i, other.size() - 1)].state;
      for (std::size_t k = 0; k < std::min(state.size(), beside.size()); ++k) {
        if (right_of(beside[k]) > right_of(state[k])) state[k] = beside[k];
      }
    }
  }
  return pairs.empty() ? program.phases : pairs;
}

bool gives_no_more(const Stage& stage, const Stage& other) {
  return std::ranges::equal(stage, other, [](Right here, Right there) { return here <= there; });
}

/// Leaves out changes between stages, and each stage that gives cars nothing that another does not.
std::vector<Stage> stages_of(const Program& program, const std::string& signal, const std::vector<Passage>& passages,
                             const std::vector<Way>& ways) {
  constexpr double shortest = 2.0;  // s; less is an overlap between two stages
  std::vector<Stage> stages;
  for (const ProgramPhase& phase : program.type == "NEMA" ? paired_rings(program) : in_running_order(program.phases)) {
    if (phase.longest < shortest || phase.state.find_first_of("yYu") != std::string::npos) continue;
    Stage stage(ways.size(), Right::stop);
    for (const Passage& passage : passages) {
      Right& right = stage[std::ranges::find(ways, passage.connection.way) - ways.begin()];
      right = std::max(right, right_along(passage, signal, phase.state));
    }
    if (std::ranges::max(stage) == Right::stop || stages.size() > limits::phases) continue;
    if (std::ranges::any_of(stages, [&](const Stage& other) { return gives_no_more(stage, other); })) continue;
    std::erase_if(stages, [&](const Stage& other) { return gives_no_more(other, stage); });
    stages.push_back(stage);
  }
  return stages;
}

}  // namespace

std::vector<Phase> phases_of(const Network& network, const std::vector<Passage>& passages,
                             std::vector<std::string>& notes) {
  std::set<std::string> signals;
  std::vector<Way> ways;
  for (const Passage& passage : passages) {
    const auto first = std::ranges::find_if(passage.links, is_controlled);
    if (first != passage.links.end()) signals.insert((*first)->signal);
    if (std::ranges::count(ways, passage.connection.way) == 0) ways.push_back(passage.connection.way);
  }
  const auto program = signals.size() == 1 ? network.programs.find(*signals.begin()) : network.programs.end();
  std::vector<Stage> stages;
  if (program != network.programs.end()) stages = stages_of(program->second, program->first, passages, ways);
  if (stages.size() < 2 || stages.size() > limits::phases) {
    notes.push_back(fmt::format("{}, so the signal controls derive phases from the movements",
                                signals.size() > 1 ? "the approaches have separate signals"
                                                   : "the network has no signal program that can be used here"));
    return {};
  }
  std::vector<Phase> phases(stages.size());
  for (std::size_t i = 0; i < stages.size(); ++i) {
    for (std::size_t k = 0; k < ways.size(); ++k) {
      if (stages[i][k] != Right::stop)
        (stages[i][k] == Right::go ? phases[i].green : phases[i].give_way).push_back(ways[k]);
    }
  }
  notes.push_back(fmt::format("signal {} keeps its {} stages for cars{}, but not its timings, which each control sets",
                              excerpt(program->first), stages.size(),
                              program->second.type == "NEMA" ? ", with its two rings paired in order" : ""));
  return phases;
}

}  // namespace lanefree::import::net
