#include "report/stored_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>
#include <vector>

#include "base/files.hpp"
#include "io/text.hpp"
#include "lanefree/error.hpp"
#include "results/schema.hpp"

namespace lanefree::report {
namespace {

/// Copying and writing JSON recurse, so depth must be bounded first.
bool nests_within(const Json& value, int levels) {
  if (!value.is_structured()) return true;
  return levels > 0 && std::ranges::all_of(value, [&](const Json& item) { return nests_within(item, levels - 1); });
}

void check_heading(const Json& file) {
  constexpr int deepest = 32;
  if (!nests_within(file, deepest)) throw InputError(fmt::format("it is nested more than {} deep", deepest));
  check_against_schema(file, "file");
  const Json& version = file["format_version"];
  if (const std::string fault = format_version_fault(version.get<double>()); !fault.empty()) {
    throw InputError(fmt::format("format_version = {}: {}", version.dump(), fault));
  }
}

void check_timing(const Json& file) { check_against_schema(file, "timing"); }

void check_results(const Json& results) {
  check_against_schema(results, "heading");
  const Json& kind = results["kind"];
  if (kind != "sweep" && kind != "capacity" && kind != "signal" && kind != "flow") {
    throw InputError(fmt::format("kind is {}; it must be flow, capacity, signal or sweep", kind.dump()));
  }
  check_against_schema(results, kind == "signal" ? "capacity" : kind);
}

Json load_checked(const std::filesystem::path& path, void (*check)(const Json&)) {
  const std::string text = read_file(path);
  try {
    Json file = Json::parse(text);
    check_heading(file);
    check(file);
    return file;
  } catch (const Json::exception& error) {
    const std::string_view reason = error.what();
    throw InputError(fmt::format("{}: not valid JSON: {}", path.string(), reason.substr(reason.find(' ') + 1)));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace

Json load_results(const std::filesystem::path& folder) {
  Json results = load_checked(folder / "results.json", check_results);
  if (results["kind"] != "flow") return results;
  std::error_code error;
  const bool timed = exists(folder / "timing.json", error);
  results["timing"] = timed ? load_checked(named_file(folder, "timing.json"), check_timing)["timing"] : Json::array();
  return results;
}

bool had_pedestrians(const Json& controls) {
  return std::ranges::any_of(controls, [](const Json& control) { return control.contains("pedestrians"); });
}

std::filesystem::path named_file(const std::filesystem::path& folder, const std::string& name) {
  namespace fs = std::filesystem;
  const auto refusal = [&](std::string_view reason) {
    return InputError(
        fmt::format("{}: names {}, which {}", (folder / "results.json").string(), Json(name).dump(), reason));
  };
  std::error_code error;
  const fs::path root = fs::canonical(folder.empty() ? "." : folder, error);
  const fs::path file = fs::canonical(root / name, error);
  const fs::path reached = error ? (root / name).lexically_normal() : file;
  if (fs::path(name).is_absolute() || std::ranges::mismatch(root, reached).in1 != root.end()) {
    throw refusal("leads outside the folder; paths must be relative and stay inside it");
  }
  if (error && error != std::errc::no_such_file_or_directory) throw refusal("cannot be read: " + error.message());
  if (!fs::is_regular_file(file, error)) throw refusal("is missing; restore it, or run the study again");
  return folder / name;
}

}  // namespace lanefree::report
