#include "lanefree/verify.hpp"

#include "base/parallel.hpp"
#include "cli/console.hpp"
#include "cli/options.hpp"
#include "cli/summaries.hpp"
#include "lanefree/io.hpp"
#include "lanefree/report.hpp"

namespace lanefree::cli {
namespace {

class VerifyCommand : public Command {
 public:
  Usage usage() override {
    return {"verify",
            "Judge a plan, anyone's, and score it",
            {"verify examples/published.toml plan.json", "verify study/plans/21.toml study/plans/21.json --json"},
            {scenario_.path_option(Option::Count::required),
             path_option("PLAN", "", "A JSON plan", plan_, Option::Count::required), page_option(page_),
             scenario_.set_option(), threads_option(threads_)}};
  }

  Exit run(Console& console) override {
    const Scenario scenario = scenario_.load();
    const Plan plan = load_plan(plan_);
    check_outputs({page_}, {scenario_.path, plan_});
    Verdict verdict;
    with_threads(threads_, [&] { verdict = verify(scenario, plan); });
    if (!page_.empty()) write_plan_report(scenario, plan, page_);
    console.notes(verdict.notes);
    console.summary(verdict_summary(scenario, plan, verdict));
    return verdict.ok ? Exit::done : Exit::no_plan;
  }

 private:
  ScenarioArgument scenario_;
  std::filesystem::path plan_;
  std::filesystem::path page_;
  int threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace lanefree::cli
