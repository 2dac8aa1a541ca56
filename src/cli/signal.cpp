#include "cli/options.hpp"
#include "cli/study_options.hpp"
#include "cli/study_summaries.hpp"
#include "cli/values.hpp"
#include "control/registry.hpp"
#include "study/batch/settings.hpp"

namespace lanefree::cli {
namespace {

class SignalCommand : public Command {
 public:
  Usage usage() override {
    return {
        "signal",
        "Run one batch under signals in SUMO",
        {"signal examples/published.toml -o signals",
         "signal examples/published.toml -o signals --vehicles 12 --controls webster --set signals.replications=50"},
        {scenario_.path_option(Option::Count::optional),
         folder_option(folder_),
         {"-n,--vehicles", "N", "The batch's size (default: the scenario's own)",
          [this](const std::string& text) { options_.batch_sizes = {parse_whole(text, 1, most_batch_vehicles)}; }},
         controls_option(options_.controls, batch_control_names(), "the signals"),
         scenario_.set_option(),
         seed_option(options_.seed),
         threads_option(options_.threads)}};
  }

  Exit run(Console& console) override {
    const Scenario scenario = scenario_.load();
    if (options_.batch_sizes.empty()) options_.batch_sizes = {static_cast<int>(scenario.vehicles.size())};
    show_progress(options_, console);
    return conclude_study(console, run_signal(scenario, options_, folder_), options_, folder_);
  }

 private:
  ScenarioArgument scenario_;
  StudyOptions options_;
  std::filesystem::path folder_;
};

}  // namespace

std::unique_ptr<Command> signal_command() { return std::make_unique<SignalCommand>(); }

}  // namespace lanefree::cli
