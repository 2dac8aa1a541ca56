#include "cli/options.hpp"
#include "cli/study_summaries.hpp"
#include "cli/summaries.hpp"

namespace lanefree::cli {
namespace {

class ReportCommand : public Command {
 public:
  Usage usage() override {
    return {"report",
            "Write report.html again from stored results, merging a sweep's shards",
            {"report study", "report merged shard-1 shard-2 shard-3"},
            {path_option("DIR", "", "A folder that capacity, flow, signal or sweep wrote", folder_,
                         Option::Count::required),
             {"SHARDS", "", "Other folders with shards of the same sweep, to merge into DIR, which may be new",
              [this](const std::string& text) { shard_folders_.emplace_back(text); }, Option::Count::repeatable},
             threads_option(threads_)}};
  }

  Exit run(Console& console) override {
    const std::optional<SweepResult> sweep = refresh_report(folder_, shard_folders_, threads_);
    if (sweep) return conclude_sweep(console, *sweep, folder_);
    console.summary(written_summary(folder_ / "report.html"));
    return Exit::done;
  }

 private:
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> shard_folders_;
  int threads_ = 0;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace lanefree::cli
