#include <fmt/core.h>

#include "cli/console.hpp"
#include "cli/options.hpp"
#include "cli/summaries.hpp"
#include "cli/values.hpp"
#include "io/trace_files.hpp"
#include "lanefree/error.hpp"
#include "lanefree/io.hpp"
#include "model/plan_trace.hpp"

namespace lanefree::cli {
namespace {

class ExportCommand : public Command {
 public:
  Usage usage() override {
    return {"export",
            "Write trajectories as CSV or as SUMO floating-car data",
            {"export study/plans/21.toml study/plans/21.json -o lane-free.csv",
             "export study/traces/webster-21.json -o webster.fcd.xml",
             "export flow/scenario.toml flow/plans/lane-free.json -o flow.csv"},
            {path_option("SOURCE", "", "The plan's scenario; or, alone, a trace that a study stored", source_.path,
                         Option::Count::required),
             path_option("PLAN", "", "A JSON plan", plan_),
             path_option("-o,--output", "FILE", "Where the trajectories go", output_, Option::Count::required),
             {"--format", "csv|fcd", "Default: csv for FILE.csv, fcd for FILE.xml",
              [this](const std::string& text) {
                if (text != "csv" && text != "fcd") throw InputError("the formats are csv and fcd");
                format_ = text;
              }},
             {"--step", "SECONDS", "The longest time between a plan's samples (default 0.1)",
              [this](const std::string& text) { step_ = parse_number(text, 0.001, 10); }},
             source_.set_option()}};
  }

  Exit run(Console& console) override {
    const auto write = wants_csv() ? export_trace_csv : export_trace_fcd;
    check_outputs({output_}, {source_.path, plan_});
    write(plan_.empty() ? stored_trace() : driven_plan(console), output_);
    console.summary(written_summary(output_));
    return Exit::done;
  }

 private:
  bool wants_csv() const {
    if (!format_.empty()) return format_ == "csv";
    if (output_.extension() == ".csv" || output_.extension() == ".xml") return output_.extension() == ".csv";
    throw InputError(fmt::format("{}: end the name in .csv or .xml, or give --format", output_.string()));
  }

  Trace stored_trace() const {
    if (step_ || !source_.overrides.empty())
      throw InputError("--step and --set apply to a plan, not to a stored trace");
    try {
      return load_trace(source_.path);
    } catch (const InputError& error) {
      if (std::error_code unknown; !exists(source_.path, unknown)) throw;
      throw InputError(
          fmt::format("{}\nTo export a plan, give its scenario first: export SCENARIO PLAN", error.what()));
    }
  }

  Trace driven_plan(Console& console) const {
    const Scenario scenario = source_.load();
    const Plan plan = load_plan(plan_);
    const Verdict verdict = verify(scenario, plan);
    if (!verdict.can_be_driven())
      throw InputError(fmt::format("{}: {}", plan_.string(), verdict.faults.front().message));
    if (!verdict.ok) console.notes({"The plan does not hold: " + verdict.faults.front().message});
    return (verdict.flow ? flow_trace_of : trace_of)(scenario, plan, step_.value_or(0.1));
  }

  ScenarioArgument source_;
  std::filesystem::path plan_;
  std::filesystem::path output_;
  std::string format_;
  std::optional<double> step_;
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace lanefree::cli
