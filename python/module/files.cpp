#include <nanobind/stl/map.h>

#include <nlohmann/json.hpp>

#include "call.hpp"
#include "io/plan_text.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/import.hpp"
#include "lanefree/io.hpp"
#include "model/batches.hpp"
#include "report/stored_results.hpp"

namespace lanefree::python {
namespace {

std::string listed_toml(Scenario scenario) {
  scenario.batch.reset();
  return scenario_toml(scenario);
}

CountOptions count_options_of(const nb::dict& given) {
  using Names = std::map<std::string, std::string>;
  return {.sheets = nb::cast<std::vector<std::string>>(given["sheets"]),
          .header_row = nb::cast<int>(given["header_row"]),
          .columns = nb::cast<std::vector<std::string>>(given["columns"]),
          .legs = nb::cast<Names>(given["legs"]),
          .classes = nb::cast<Names>(given["classes"]),
          .period = nb::cast<std::string>(given["period"])};
}

nb::dict import_files(Call& call, const std::optional<Path>& network, const std::string& junction,
                      const std::optional<Path>& counts, const std::string& counts_id, const nb::dict& reading,
                      const std::vector<Path>& additional, bool left_hand) {
  const CountOptions count_options = count_options_of(reading);
  const Imported imported = call.run([&] {
    return import_junction({.network = network.value_or(""),
                            .junction = junction,
                            .counts = counts.value_or(""),
                            .counts_id = counts_id,
                            .count_options = count_options,
                            .additional = additional,
                            .left_hand = left_hand});
  });
  nb::dict fields;
  fields["scenario"] = imported.scenario;
  fields["toml"] = imported.toml;
  fields["volumes"] = imported.volumes;
  fields["notes"] = imported.notes;
  fields["warnings"] = imported.warnings;
  fields["counted"] = imported.counted;
  fields["left_out"] = imported.left_out;
  fields["report"] = imported.report;
  return fields;
}

}  // namespace

// Scenarios and plans cross as the text of their files, so Python reaches every key without a binding for each.
void bind_files(nb::module_& module) {
  nb::class_<Scenario>(module, "Scenario")
      .def("toml", scenario_toml)
      .def("listed_toml", listed_toml)
      .def("with_vehicles", [](const Scenario& scenario, int count) { return with_vehicles(scenario, count); })
      .def("realistic", realistic)
      .def("save", save_scenario, WithoutGil());
  module.def("load_scenario", load_scenario, WithoutGil());
  module.def("published_scenario", published_scenario);
  module.def(
      "parse_scenario",
      [](const std::string& text, const std::string& source, const Names& overrides) {
        return parse_scenario(text, source, overrides);
      },
      WithoutGil());
  module.def("import_junction", import_files);

  nb::class_<Plan>(module, "Plan").def("json", plan_json, WithoutGil()).def("save", save_plan, WithoutGil());
  module.def("load_plan", load_plan, WithoutGil());
  module.def(
      "parse_plan", [](const std::string& text) { return parse_plan(text, "the plan"); }, WithoutGil());

  module.def(
      "check_results", [](const Path& folder) { report::load_results(folder); }, WithoutGil());
  module.def("named_file", report::named_file);
}

}  // namespace lanefree::python
