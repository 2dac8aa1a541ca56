// The entry point for libFuzzer. LANEFREE_READER names the reader to feed. Each may throw InputError and nothing else.
// Those that take a path get a file in the current folder.

#include <zip.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <map>
#include <stdexcept>

#include "base/files.hpp"
#include "import/net/junction.hpp"
#include "io/plan_text.hpp"
#include "io/scenario_text.hpp"
#include "io/text.hpp"
#include "io/trace_files.hpp"
#include "lanefree/error.hpp"
#include "lanefree/import.hpp"
#include "lanefree/io.hpp"
#include "lanefree/report.hpp"
#include "lanefree/sweep.hpp"
#include "lanefree/verify.hpp"
#include "maps.hpp"
#include "model/limits.hpp"
#include "model/plan_trace.hpp"
#include "model/trace_channels.hpp"
#include "results/digest.hpp"
#include "results/json.hpp"

namespace lanefree::fuzz {
namespace {

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

/// For steps that have no right to refuse their input.
template <typename Work>
auto surely(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

std::filesystem::path as_file(const std::filesystem::path& name, std::string_view bytes) {
  std::ofstream(name, std::ios::binary) << bytes;
  return name;
}

void require_finite(const Trace& trace) {
  for (const TraceVehicle& vehicle : trace.vehicles) {
    for (const TraceSample& sample : vehicle.samples) {
      for (const double value : channel_values(sample)) require(std::abs(value) < 1e9, "a replay cannot hold it");
    }
  }
}

void read_text(std::string_view bytes) {
  const std::string guess = guess_text(bytes).text;
  require(guess.find_first_of(std::string_view("\r\0", 2)) == std::string::npos, "a return or a zero is left in");
  require(decode_text(bytes, "text") == guess, "the two decoders disagree");
}

void read_scenario(std::string_view bytes) {
  const Scenario scenario = parse_scenario(bytes, "scenario");
  require(surely([&] { return parse_scenario(scenario_toml(scenario), "saved"); }) == scenario, "saving changes it");
}

/// Within the limits, but minutes of work under the sanitizers.
bool is_slow(const Track& track) {
  const double span = track.times.empty() ? 0 : track.times.back() - track.times.front();
  return span > 20 && span <= limits::crossing_time;
}

void read_plan(std::string_view bytes) {
  static const Scenario scenario =
      surely([] { return load_scenario(LANEFREE_SOURCE_DIR "/tests/fixtures/v1/listed.toml"); });
  const Plan plan = parse_plan(bytes, "plan");
  require(surely([&] { return parse_plan(plan_json(plan), "saved"); }) == plan, "saving changes it");
  if (std::ranges::any_of(plan.vehicles, is_slow)) return;
  const Verdict verdict = surely([&] { return verify(scenario, plan); });
  const Score& score = verdict.score;
  double sum = score.crossing_time + score.least_vehicle_gap.value_or(0) + score.least_road_gap +
               score.peak_lateral_acceleration + score.peak_jerk + score.acceleration_effort;
  for (const Fault& fault : verdict.faults) sum += fault.time + fault.excess;
  require(std::isfinite(sum), "the verdict is not finite");
  require(verdict.ok == verdict.faults.empty(), "the verdict contradicts its faults");
  if (!verdict.can_be_driven()) return;
  require_finite(verdict.flow ? flow_trace_of(scenario, plan, 1.0) : trace_of(scenario, plan, 1.0));
}

void read_trace(std::string_view bytes) { require_finite(load_trace(as_file("trace.json", bytes))); }

void read_network(std::string_view bytes) { import_junction({.network = as_file("input.net.xml", bytes)}); }

/// Onto a network's junction, and then alone.
void read_counts(std::string_view bytes) {
  static const import::NetJunction junction = surely([] {
    return import::parse_net_junction(read_file(LANEFREE_SOURCE_DIR "/examples/mill-lane.net.xml"), "network", "");
  });
  import::parse_counts(bytes, {"counts", "", junction.ids, &junction.intersection, &junction.graph});
  import::parse_counts(bytes, {"counts"});
}

/// A mutated archive would only fail its checksums, so each line is one file of a workbook: its name, a space, its XML.
void read_workbook(std::string_view lines) {
  zip_t* archive = zip_open("input.xlsx", ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  while (!lines.empty()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    const std::string name(line.substr(0, line.find(' ')));
    zip_source_t* source = zip_source_buffer(archive, line.data() + name.size(), line.size() - name.size(), 0);
    if (zip_file_add(archive, name.c_str(), source, 0) < 0) zip_source_free(source);
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
  }
  if (zip_close(archive) != 0) return zip_discard(archive);
  import::parse_counts(read_file("input.xlsx"), {"input.xlsx"});
}

/// A whole file, or the bare stream of records, which reaches the cells without a sound container.
void read_xls(std::string_view bytes) { import::parse_counts(bytes, {"counts.xls"}); }

bool mentions(std::string_view bytes, std::string_view word) { return bytes.find(word) != std::string_view::npos; }

void copy_fixture(const std::string& name, const std::filesystem::path& folder) {
  using Options = std::filesystem::copy_options;
  std::filesystem::copy(LANEFREE_SOURCE_DIR "/tests/fixtures/v1/" + name, folder,
                        Options::recursive | Options::overwrite_existing);
}

/// A results.json or a flow's timing.json, among the files that the fixtures' results name.
void read_results(std::string_view bytes) {
  std::filesystem::remove_all("results");
  for (const char* name : {"capacity", "signal", "sweep", "shard", "flow"}) copy_fixture(name, "results");
  as_file(mentions(bytes, "\"timing\"") ? "results/timing.json" : "results/results.json", bytes);
  write_report("results");
}

/// With its checksum put right, or nearly every change would count as damage and go no further.
std::string resealed(std::string_view bytes) {
  constexpr int most_brackets = 200;  // deep nesting would overflow the stack here, before the reader saw it
  if (std::ranges::count(bytes, '[') + std::ranges::count(bytes, '{') > most_brackets) return std::string(bytes);
  Json file = Json::parse(std::string(bytes), nullptr, false);
  if (!file.contains("content")) return std::string(bytes);
  const std::string checksum = digest(json_line(file["content"]));
  file["checksum"] = checksum;
  return json_line(file);
}

/// The manifest or the one point in a fixture's store, merged into a new folder.
void read_store(std::string_view bytes) {
  for (const char* folder : {"shard", "merged"}) std::filesystem::remove_all(folder);
  copy_fixture(mentions(bytes, "\"lane-free\"") ? "sweep" : "shard", "shard");
  for (const auto& entry : std::filesystem::directory_iterator("shard/store")) {
    if (entry.is_directory() == mentions(bytes, "\"axes\"")) continue;
    as_file(entry.is_directory() ? entry.path() / "point.json" : entry.path(), resealed(bytes));
  }
  refresh_report("merged", {"shard"}, 1);
}

using Reader = void (*)(std::string_view);

Reader chosen_reader() {
  const std::map<std::string, Reader> readers = {
      {"text", read_text},       {"scenario", read_scenario}, {"plan", read_plan},         {"trace", read_trace},
      {"network", read_network}, {"counts", read_counts},     {"workbook", read_workbook}, {"results", read_results},
      {"store", read_store},     {"map", read_map},           {"cityflow", read_cityflow}, {"xls", read_xls}};
  const char* name = std::getenv("LANEFREE_READER");
  require(name != nullptr && readers.contains(name), "LANEFREE_READER names no reader");
  return readers.at(name);
}

}  // namespace
}  // namespace lanefree::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const lanefree::fuzz::Reader read = lanefree::fuzz::chosen_reader();
  try {
    read({reinterpret_cast<const char*>(data), size});
  } catch (const lanefree::InputError&) {  // a refusal is a right answer
  }
  return 0;
}
