#include "base/counted.hpp"
#include "cli/console.hpp"
#include "cli/options.hpp"
#include "cli/summaries.hpp"
#include "cli/values.hpp"
#include "lanefree/io.hpp"
#include "lanefree/report.hpp"

namespace lanefree::cli {
namespace {

class PlanCommand : public Command {
 public:
  Usage usage() override {
    return {"plan",
            "Plan one lane-free crossing",
            {"plan examples/published.toml -o plan.json --report plan.html",
             "plan examples/published.toml -o polished.json --solver dual --start-from plan.json"},
            {scenario_.path_option(Option::Count::required),
             path_option("-o,--output", "PLAN.json", "Where the plan goes", output_, Option::Count::required),
             solver_option(options_.solver),
             {"--time-limit", "SECONDS", "Return the best verified plan so far after this long",
              [this](const std::string& text) { options_.time_limit = parse_number(text, time_limit_range); }},
             effort_option(options_.effort),
             {"--intervals", "N", "The dual solver's first time grid (default 15)",
              [this](const std::string& text) { options_.intervals = parse_whole(text, intervals_range); }},
             path_option("--start-from", "PLAN.json", "A plan to improve on; it may lack some vehicles", start_from_),
             page_option(page_),
             path_option("--save-scenario", "FILE", "Also write the scenario, with its vehicles listed", listed_),
             scenario_.set_option(),
             seed_option(options_.seed),
             threads_option(options_.threads)}};
  }

  Exit run(Console& console) override {
    Scenario scenario = scenario_.load();
    if (!start_from_.empty()) options_.warm_start = load_plan(start_from_);
    check_outputs({output_}, {scenario_.path});
    check_outputs({page_, listed_}, {scenario_.path, start_from_, output_});
    options_.on_progress = [&](const std::string& line) { console.progress(line); };
    console.progress("planning for " + counted(scenario.vehicles.size(), "vehicle"));

    const PlanSummary planned = plan_crossing(scenario, options_);
    if (planned.plan) {
      save_plan(*planned.plan, output_);
      if (!page_.empty()) write_plan_report(scenario, *planned.plan, page_);
      scenario.batch.reset();
      if (!listed_.empty()) save_scenario(scenario, listed_);
      console.notes(planned.notes);
    }
    console.summary(plan_summary(scenario, planned, output_));
    return planned.plan ? Exit::done : Exit::no_plan;
  }

 private:
  ScenarioArgument scenario_;
  PlanOptions options_;
  std::filesystem::path output_;
  std::filesystem::path start_from_;
  std::filesystem::path page_;
  std::filesystem::path listed_;
};

}  // namespace

std::unique_ptr<Command> plan_command() { return std::make_unique<PlanCommand>(); }

}  // namespace lanefree::cli
