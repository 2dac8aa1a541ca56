#include "lanefree/flow.hpp"

#include "cli/flow_options.hpp"
#include "cli/flow_summary.hpp"
#include "cli/options.hpp"
#include "cli/study_options.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "study/flow/study.hpp"

namespace lanefree::cli {
namespace {

Option reworded(Option option, std::string help) {
  option.help = std::move(help);
  return option;
}

class FlowCommand : public Command {
 public:
  Usage usage() override {
    Usage usage{
        "flow",
        "Find sustained capacity, delay and queues under each control",
        {"flow -o flow", "flow -o first --quick",
         "flow mine.toml -o flow --controls lane-free,webster --set demand.volume=2400",
         "flow -o hour --controls lane-free --no-capacity --duration 3600 --replications 1",
         "flow -o realistic --preset realistic"},
        {reworded(scenario_.path_option(Option::Count::optional),
                  "A TOML scenario (default: the plain cross, with full-size cars)"),
         folder_option(folder_), controls_option(options_.controls, flow_control_names(), "all"),
         effort_option(options_.effort), preset_option(), scenario_.set_option(),
         reworded(seed_option(options_.seed), "Seeds the arrivals, the drivers and the coordinator (default 1)"),
         threads_option(options_.threads)}};
    const std::vector<Option> lengths = run_length_options(options_);
    usage.options.insert(usage.options.begin() + 3, lengths.begin(), lengths.end());
    usage.options.insert(usage.options.begin() + 3, quick_option());
    return usage;
  }

  Exit run(Console& console) override {
    StudyOptions shown;
    show_progress(shown, console);
    options_.on_progress = shown.on_progress;
    const Scenario scenario = load_flow_scenario(scenario_, is_realistic_);
    const FlowResult result = run_flow(scenario, options_, folder_);
    const Exit exit = conclude_flow(console, result, scenario.demand, folder_, options_.quick);
    if (const std::string failure = flow::machine_failure(result); !failure.empty()) {
      throw EnvironmentError(failure + "; run the same command to try again, and the other controls will be reused");
    }
    return exit;
  }

 private:
  Option quick_option() {
    return {"--quick", "", "A rough first answer from a few short runs, with no checks or intervals",
            [this](const std::string&) { options_.quick = true; }};
  }

  Option preset_option() {
    return {"--preset", "realistic", "Imperfect vehicles and messages, comfort limits, and margins to suit",
            [this](const std::string& text) {
              if (text != "realistic") throw InputError("the only preset of a flow is realistic");
              is_realistic_ = true;
            }};
  }

  ScenarioArgument scenario_;
  FlowOptions options_;
  bool is_realistic_ = false;
  std::filesystem::path folder_;
};

}  // namespace

std::unique_ptr<Command> flow_command() { return std::make_unique<FlowCommand>(); }

}  // namespace lanefree::cli
