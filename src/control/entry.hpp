#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "sim/batch_control.hpp"
#include "sim/flow_control.hpp"

// What a control's folder tells the registry. The program, the studies, the results and the report know no more of it.
namespace lanefree {

class SharedSimulator;

enum class Family { lane_free, lanes, signal, priority, mixed, user };

/// The step of the report's ladder that a control stands on. Each adds one thing to the one before it.
enum class Rung { none, today, best_signal, automated_drivers, no_signal, optimised_order, no_lanes };

/// What one study gives all its controls.
template <class Options>
struct ControlContext {
  Options options;
  std::shared_ptr<SharedSimulator> sumo;  ///< null unless one of the study's controls runs in it
};

/// Another control, run on the layout that a third has chosen.
struct Variant {
  std::string control;
  std::string layout_of;
};

struct ControlEntry {
  std::string name;
  Family family = Family::user;
  std::string label;   ///< as a heading: "Webster"
  std::string phrase;  ///< in mid-sentence: "Webster with human drivers"
  std::string colour;  ///< in charts, as CSS has it
  Rung rung = Rung::none;
  std::optional<RoadUserKind> sumo_drivers;  ///< none for a control that plans, and whose tracks are verified
  double cost = 1.0;                         ///< of its flow study, roughly, against a signal's

  /// Why it cannot run a scenario, which keeps it out of the default controls; empty if it can. May be left out.
  std::function<std::string(const Scenario&)> objection;

  /// The scenario outlives the control. For one that plans, it has the margins and limits that any errors call for.
  std::function<std::unique_ptr<flow::FlowControl>(const Scenario&, const ControlContext<FlowOptions>&)> make_flow;

  /// Left out if it takes no batches. It may keep files for the user in `folder`, unless that is empty.
  std::function<std::unique_ptr<BatchControl>(const ControlContext<StudyOptions>&, const std::filesystem::path& folder)>
      make_batch;
  int batch_place = 0;  ///< a batch study lists its controls by this; a flow has them in the registry's order

  std::optional<Variant> variant;  ///< in place of the factories; it must come after both in the registry

  bool calibrates_in_sumo = false;                ///< it plans, but needs SUMO all the same
  std::function<bool(const Scenario&)> is_usual;  ///< whether it runs without being named; left out for always
};

using ControlEntries = std::vector<ControlEntry>;

}  // namespace lanefree
