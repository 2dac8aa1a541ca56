#include "lanefree/import.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/files.hpp"
#include "cli/console.hpp"
#include "cli/count_options.hpp"
#include "cli/options.hpp"
#include "cli/table.hpp"
#include "model/road.hpp"
#include "results/json.hpp"

namespace lanefree::cli {
namespace {

std::string legs_table(const Road& road) {
  std::vector<Row> rows = {{"leg", "lanes in", "lanes out", "lane width", "length", "street"}};
  for (const Leg& leg : road.legs()) {
    rows.push_back({leg.name, std::to_string(leg.lanes_in), std::to_string(leg.lanes_out),
                    fmt::format("{:.2f} m", leg.lane_width), fmt::format("{:.0f} m", leg.length), leg.street});
  }
  if (std::ranges::all_of(road.legs(), [](const Leg& leg) { return leg.street.empty(); })) rows.front().pop_back();
  return format_table(rows, "lrrrrl");
}

Summary import_summary(const Imported& imported, const std::filesystem::path& output,
                       const std::filesystem::path& page) {
  const Road road(imported.scenario.intersection);
  std::string text = fmt::format("{}\n\n{}", imported.scenario.name, legs_table(road));
  Json json = {{"ok", true}, {"name", imported.scenario.name}, {"legs", road.legs().size()}};
  std::vector<Row> rows = {{"movement", "veh/h"}};
  for (const auto& [name, volume] : imported.volumes) {
    rows.push_back({name, fmt::format("{:.0f}", volume)});
    json["demand"][name] = volume;
  }
  if (!imported.volumes.empty()) {
    json["counted"] = imported.counted;
    json["left_out"] = Json::object();
    for (const auto& [reason, volume] : imported.left_out) {
      rows.push_back({"left out: " + reason, fmt::format("{:.0f}", volume)});
      json["left_out"][reason] = volume;
    }
    rows.push_back({"counted", fmt::format("{:.0f}", imported.counted)});
    text += '\n' + format_table(rows, "lr");
  }
  json["notes"] = imported.notes;
  json["warnings"] = imported.warnings;
  return {text + fmt::format("\nWrote {}{}\n", output.string(), page.empty() ? "" : " and " + page.string()),
          json_line(json)};
}

class ImportCommand : public Command {
 public:
  Usage usage() override {
    Usage own = {
        "import",
        "Make a scenario from a map and traffic counts",
        {"import examples/mill-lane.net.xml --counts examples/mill-lane.csv -o mill-lane.toml",
         "import city.net.xml.gz --junction 75 --counts utdf.csv -o mine.toml",
         "import map.osm --junction 'High St & Mill Lane' -o mine.toml --report mine.html",
         "import --counts counts.xlsx --counts-id 12 -o plain.toml"},
        {path_option("NETWORK", "", "A SUMO, OpenStreetMap, OpenDRIVE or CityFlow map; without it, a plain junction",
                     options_.network),
         path_option("-o,--output", "FILE", "Where the scenario goes", output_, Option::Count::required),
         path_option("--report", "FILE", "Also write a page that shows what was understood", page_),
         {"--junction", "WHICH", "An id, ids with commas to join them, 'STREET & STREET' or 'LATITUDE, LONGITUDE'",
          [this](const std::string& text) { options_.junction = text; }},
         {"--left-hand", "", "Traffic keeps left, for a map that does not say",
          [this](const std::string&) { options_.left_hand = true; }},
         {"-a,--additional", "FILE", "A SUMO file of signal programs, vehicle types or more traffic (repeatable)",
          [this](const std::string& text) { options_.additional.emplace_back(text); }, Option::Count::repeatable},
         path_option("--counts", "FILE", "Turning counts (CSV, Excel, UTDF, GMNS), or SUMO's or CityFlow's traffic",
                     options_.counts),
         {"--counts-id", "ID", "Which junction in the counts (default: the one with the network's id)",
          [this](const std::string& text) { options_.counts_id = text; }}}};
    return with_count_options(std::move(own), options_.count_options);
  }

  Exit run(Console& console) override {
    std::vector<std::filesystem::path> inputs = options_.additional;
    inputs.insert(inputs.end(), {options_.network, options_.counts});
    check_outputs({output_, page_}, inputs);
    const Imported imported = import_junction(options_);
    write_file(output_, imported.toml);
    if (!page_.empty()) write_file(page_, imported.report);
    console.notes(imported.notes);
    console.warnings(imported.warnings);
    console.summary(import_summary(imported, output_, page_));
    return Exit::done;
  }

 private:
  ImportOptions options_;
  std::filesystem::path output_;
  std::filesystem::path page_;
};

}  // namespace

std::unique_ptr<Command> import_command() { return std::make_unique<ImportCommand>(); }

}  // namespace lanefree::cli
