#include "study/flow/kept_controls.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>

#include "base/destination.hpp"
#include "base/file_writer.hpp"
#include "base/files.hpp"
#include "control/registry.hpp"
#include "io/scenario_text.hpp"
#include "lanefree/version.hpp"
#include "results/digest.hpp"
#include "results/record_json.hpp"
#include "results/stored_json.hpp"
#include "study/flow/options_json.hpp"

namespace lanefree::flow {
namespace {

constexpr const char* non_finite_key = "non_finite";

/// JSON's text has null for a number that is not finite, as the least gap is where no two vehicles met.
void spell_out_non_finite(Json& json) {
  if (json.is_structured()) {
    for (Json& member : json) spell_out_non_finite(member);
  } else if (json.is_number_float() && !std::isfinite(json.get<double>())) {
    json = Json{{non_finite_key, fmt::format("{}", json.get<double>())}};
  }
}

void restore_non_finite(Json& json) {
  if (json.contains(non_finite_key)) {
    json = std::strtod(json[non_finite_key].get<std::string>().c_str(), nullptr);
  } else if (json.is_structured()) {
    for (Json& member : json) restore_non_finite(member);
  }
}

std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> names;
  std::error_code missing;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder, missing)) {
    if (entry.is_regular_file()) names.push_back(entry.path().lexically_relative(folder));
  }
  return names;
}

/// A file of what was driven may be too large to hold at once.
void read_in_blocks(const std::filesystem::path& path, const std::function<void(std::string_view)>& take) {
  constexpr std::streamsize block_size = 1 << 20;
  std::ifstream file(path, std::ios::binary);
  std::string block(block_size, '\0');
  while (file.read(block.data(), block_size) || file.gcount() > 0) {
    take({block.data(), static_cast<std::size_t>(file.gcount())});
  }
  if (!file.eof()) throw_unwritable(path, EIO);
}

std::map<std::string, std::string> file_digests(const std::filesystem::path& folder) {
  std::map<std::string, std::string> digests;
  for (const std::filesystem::path& name : files_under(folder)) {
    std::string blocks;
    read_in_blocks(folder / name, [&](std::string_view block) { blocks += digest(block); });
    digests[name] = digest(blocks);
  }
  return digests;
}

}  // namespace

KeptControls::KeptControls(const std::filesystem::path& folder, const Scenario& scenario, const FlowOptions& options)
    : store_(folder / ".lanefree-kept") {
  Json settings = flow_options_json(options);
  settings.erase("controls");
  study_ = digest(json_line({version(), sumo_release_for(options.controls), settings, scenario_toml(scenario)}));
}

KeptControls::~KeptControls() {
  std::error_code ignored;
  for (const ControlEntry& entry : control_registry()) {
    if (!exists(record_of(entry.name), ignored)) remove_all(store_ / entry.name, ignored);
  }
  std::filesystem::remove(store_, ignored);  // only if it is empty
}

std::optional<ControlFindings> KeptControls::find(const std::string& control) const {
  const std::filesystem::path file = record_of(control);
  std::error_code ignored;
  if (!is_regular_file(file, ignored)) return std::nullopt;
  Json record = unsealed(read_file(file), file).value_or(Json());
  if (!record.is_object() || record["study"] != study_ || record["files"] != Json(file_digests(store_ / control))) {
    return std::nullopt;
  }
  ControlFindings findings;
  read_content(file, [&] {
    restore_non_finite(record);
    FlowControlResult& result = record.at("result").get_to(findings.result);
    record.at("notes").get_to(findings.notes);
    record.at("timings").get_to(result.timings);
    if (result.score) result.score->crossing_time = record.at("crossing_time");
  });
  if (findings.result.name != control) return std::nullopt;
  return findings;
}

std::filesystem::path KeptControls::begin(const std::string& control) const {
  std::error_code error;
  std::filesystem::remove(record_of(control), error);
  if (!error) remove_all(store_ / control, error);
  if (!error) create_directories(store_ / control, error);
  if (error) throw_unwritable(store_, error.value());
  return store_ / control;
}

void KeptControls::keep(const ControlFindings& findings) const {
  const FlowControlResult& result = findings.result;
  Json record = {{"study", study_},
                 {"result", result},
                 {"notes", findings.notes},
                 {"timings", result.timings},
                 {"crossing_time", result.score.value_or(Score()).crossing_time},
                 {"files", file_digests(store_ / result.name)}};
  spell_out_non_finite(record);
  write_file(record_of(result.name), sealed(record));
}

void KeptControls::copy_files(const std::string& control, const std::filesystem::path& destination) const {
  for (const std::filesystem::path& name : files_under(store_ / control)) {
    FileWriter copy(destination / name);
    read_in_blocks(store_ / control / name, [&](std::string_view block) { copy.write(block); });
    copy.finish();
  }
}

void KeptControls::discard() const {
  std::error_code ignored;
  remove_all(store_, ignored);
}

}  // namespace lanefree::flow
