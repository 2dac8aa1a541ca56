#include <algorithm>

#include "cli/flow_options.hpp"
#include "cli/options.hpp"
#include "cli/study_options.hpp"
#include "cli/study_summaries.hpp"
#include "cli/values.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "study/sweep/presets.hpp"

namespace lanefree::cli {
namespace {

class SweepCommand : public Command {
 public:
  Usage usage() override {
    StudyOptions& study = options_.study;
    Usage usage{
        "sweep",
        "Run a study at each point of a parameter grid",
        {"sweep -o margins --vary safety.vehicle_margin=0.1,0.3,0.5 --vary types.car.max_speed=15:25:5 --vehicles 12",
         "sweep -o sensitivity --preset paper", "sweep -o sensitivity --preset paper --shard 2/8",
         "sweep -o speeds --study flow --vary demand.speed=8,11,14 --controls lane-free,webster",
         "sweep -o shares --preset automation", "sweep mine.toml -o people --preset pedestrians --preset realistic"},
        {scenario_.path_option(Option::Count::optional),
         folder_option(folder_),
         {"--study", "capacity|flow", "What runs at each point: batches (default), or sustained flow",
          [this](const std::string& text) {
            if (text != "capacity" && text != "flow") throw InputError("give capacity or flow");
            study_ = text;
          }},
         {"--vary", "KEY=VALUES", "A list or FROM:TO:STEP; KEY+KEY=VALUES moves two keys together (repeatable)",
          [this](const std::string& text) { take_axis(text); }, Option::Count::repeatable},
         {"--preset", "NAME",
          "paper: the published sensitivity analysis;\nautomation, pedestrians: a flow's capacity against either;\n"
          "realistic: a flow's imperfect vehicles, alone or with those two.\nOther options change a preset",
          [this](const std::string& text) { take_preset(text); }, Option::Count::repeatable},
         {"--shard", "K/N", "Run part K of N, counting from 1; shards may share the folder",
          [this](const std::string& text) { take_shard(text); }},
         sizes_option(study.batch_sizes, "One size holds N fixed; a range or list is searched (default 3:30)"),
         controls_option(study.controls, flow_control_names(), "those of the study"),
         solver_option(study.solver),
         effort_option(effort_),
         tolerance_option(study.t_min_tolerance),
         scenario_.set_option(),
         seed_option(study.seed),
         threads_option(study.threads)}};
    for (Option& option : run_length_options(flow_)) {
      option.take = [this, name = option.name, take = option.take](const std::string& text) {
        flow_option_ = name;
        take(text);
      };
      usage.options.push_back(std::move(option));
    }
    return usage;
  }

  Exit run(Console& console) override {
    is_flow_ = study_.empty() ? is_curve() : study_ == "flow";
    check_options_suit_study();
    const Scenario scenario = is_flow_ ? load_flow_scenario(scenario_, is_realistic_) : scenario_.load();
    if (grid_ == "paper") fill_in_from(paper_sweep(scenario));
    if (is_curve()) fill_in_from(grid_ == "automation" ? automation_sweep() : pedestrian_sweep());
    if (effort_ > 0.0) options_.study.effort = effort_;
    show_progress(options_.study, console);
    if (is_flow_) options_.flow = flow_options();
    return conclude_sweep(console, run_sweep(scenario, options_, folder_), folder_);
  }

 private:
  bool is_curve() const { return grid_ == "automation" || grid_ == "pedestrians"; }

  void take_preset(const std::string& text) {
    if (text == "realistic") {
      is_realistic_ = true;
    } else if (text != "paper" && text != "automation" && text != "pedestrians") {
      throw InputError("give paper, automation, pedestrians or realistic");
    } else if (!grid_.empty() && grid_ != text) {
      throw InputError("the preset " + grid_ + " already sets the grid; only realistic goes with another");
    } else {
      grid_ = text;
    }
    if (text != "paper") flow_option_ = "--preset " + text;
  }

  void check_options_suit_study() const {
    if (!is_flow_ && !flow_option_.empty()) throw InputError(flow_option_ + " is for a flow; add --study flow");
    const StudyOptions& study = options_.study;
    if (is_flow_ && (grid_ == "paper" || !study.batch_sizes.empty() || study.solver != Solver::fast)) {
      throw InputError("--preset paper, --vehicles and --solver are for batches, not for --study flow");
    }
  }

  FlowOptions flow_options() const {
    FlowOptions flow = flow_;
    const StudyOptions& study = options_.study;
    std::tie(flow.controls, flow.effort, flow.seed, flow.threads, flow.on_progress) =
        std::tie(study.controls, study.effort, study.seed, study.threads, study.on_progress);
    return flow;
  }

  void take_axis(const std::string& text) {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string::npos || equals == 0) {
      throw InputError("give KEY=VALUES, as in types.car.max_speed=15,20,25 or types.car.max_speed=15:25:2.5");
    }
    options_.axes.push_back({split_list(text.substr(0, equals), '+'), parse_numbers(text.substr(equals + 1))});
  }

  void take_shard(const std::string& text) {
    const std::vector<std::string> parts = split_list(text, '/');
    if (parts.size() != 2) throw InputError("give K/N, as in 2/8 for the second of eight shards");
    options_.shards = parse_whole(parts[1], 1, 1000000);
    options_.shard = parse_whole(parts[0], 1, options_.shards);
  }

  /// A --vary for one of the preset's axes gives that axis new values; any other adds an axis.
  void fill_in_from(SweepOptions preset) {
    for (Axis& given : options_.axes) {
      const auto same = std::ranges::find_if(preset.axes, [&](const Axis& axis) {
        return given.keys == axis.keys || given.keys == std::vector{axis.keys.front()};
      });
      if (same == preset.axes.end()) {
        preset.axes.push_back(std::move(given));
      } else {
        same->values = given.values;
      }
    }
    options_.axes = std::move(preset.axes);
    options_.study.effort = preset.study.effort;
    if (options_.study.batch_sizes.empty()) options_.study.batch_sizes = preset.study.batch_sizes;
    if (options_.study.controls.empty()) options_.study.controls = preset.study.controls;
  }

  ScenarioArgument scenario_;
  SweepOptions options_;
  std::filesystem::path folder_;
  double effort_ = 0.0;  // until it is given
  std::string study_;    // likewise
  std::string grid_;     // the preset that sets the axes
  bool is_realistic_ = false;
  bool is_flow_ = false;
  FlowOptions flow_;
  std::string flow_option_;  // the last one given that only a flow takes
};

}  // namespace

std::unique_ptr<Command> sweep_command() { return std::make_unique<SweepCommand>(); }

}  // namespace lanefree::cli
