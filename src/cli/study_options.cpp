#include "cli/study_options.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cli/console.hpp"
#include "cli/options.hpp"
#include "cli/values.hpp"
#include "control/registry.hpp"
#include "lanefree/error.hpp"
#include "study/batch/settings.hpp"

namespace lanefree::cli {
namespace {

std::string rough_duration(double seconds) {
  if (seconds < 90.0) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 5400.0 ? fmt::format("{:.0f} min", seconds / 60.0) : fmt::format("{:.1f} h", seconds / 3600.0);
}

}  // namespace

Option folder_option(std::filesystem::path& target) {
  return path_option("-o,--output", "DIR", "The folder for the results", target, Option::Count::required);
}

Option controls_option(std::vector<std::string>& target, const std::vector<std::string>& names,
                       std::string_view by_default) {
  std::string help = "Controls, or families:";
  for (const Family family : {Family::lane_free, Family::lanes, Family::signal, Family::priority, Family::mixed}) {
    const std::vector<std::string> members = of_families(names, {family});
    for (std::size_t k = 0; k < members.size(); ++k) {
      help += k == 0 ? fmt::format("\n{}: ", family_name(family)) : k % 4 == 0 ? ",\n  " : ", ";
      help += members[k];
    }
  }
  return {"--controls", "A,B,...", fmt::format("{}\n(default: {}, where they can run the scenario)", help, by_default),
          [&target](const std::string& text) { target = split_list(text, ','); }};
}

Option sizes_option(std::vector<int>& target, std::string help) {
  return {"-n,--vehicles", "SIZES", std::move(help), [&target](const std::string& text) {
            target.clear();
            for (const double size : parse_numbers(text)) {
              if (size != std::floor(size) || size < 1 || size > most_batch_vehicles) {
                throw InputError(fmt::format("sizes are whole numbers from 1 to {}", most_batch_vehicles));
              }
              target.push_back(static_cast<int>(size));
            }
          }};
}

Option tolerance_option(double& target) {
  return {"--t-min-tolerance", "X", "N_max is the most vehicles within this share of T_min (default 0.02)",
          [&target](const std::string& text) { target = parse_number(text, tolerance_range); }};
}

void show_progress(StudyOptions& options, Console& console) {
  options.on_progress = [&console](const Progress& progress) {
    const double seconds = progress.seconds_left.value_or(0.0);
    const std::string left = seconds > 0.0 ? fmt::format(", about {} left", rough_duration(seconds)) : "";
    const std::string line = fmt::format("[{:3.0f}%{}] {}", 100.0 * progress.share_done, left, progress.step);
    if (progress.is_result) {
      console.lasting_progress(line);
    } else {
      console.progress(line);
    }
  };
}

}  // namespace lanefree::cli
