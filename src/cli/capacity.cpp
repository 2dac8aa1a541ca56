#include "cli/options.hpp"
#include "cli/study_options.hpp"
#include "cli/study_summaries.hpp"
#include "control/registry.hpp"

namespace lanefree::cli {
namespace {

class CapacityCommand : public Command {
 public:
  Usage usage() override {
    return {"capacity",
            "Find throughput against batch size, lane-free and under signals",
            {"capacity -o study",
             "capacity examples/published.toml -o study --vehicles 4:48:4 --controls lane-free,webster"},
            {scenario_.path_option(Option::Count::optional), folder_option(folder_), sizes_or_auto(),
             controls_option(options_.controls, batch_control_names(), "lane-free and the signals"),
             solver_option(options_.solver), effort_option(options_.effort), tolerance_option(options_.t_min_tolerance),
             scenario_.set_option(), seed_option(options_.seed), threads_option(options_.threads)}};
  }

  Exit run(Console& console) override {
    show_progress(options_, console);
    return conclude_study(console, run_capacity(scenario_.load(), options_, folder_), options_, folder_);
  }

 private:
  Option sizes_or_auto() {
    Option option = sizes_option(options_.batch_sizes,
                                 "Batch sizes: FROM:TO, FROM:TO:STEP, a list, or auto (default),\nwhich raises N until "
                                 "throughput has peaked or the legs are full");
    option.take = [this, take = option.take](const std::string& text) {
      text == "auto" ? options_.batch_sizes.clear() : take(text);
    };
    return option;
  }

  ScenarioArgument scenario_;
  StudyOptions options_;
  std::filesystem::path folder_;
};

}  // namespace

std::unique_ptr<Command> capacity_command() { return std::make_unique<CapacityCommand>(); }

}  // namespace lanefree::cli
