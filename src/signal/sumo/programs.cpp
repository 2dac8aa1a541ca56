#include "signal/sumo/programs.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include <string>

#include "base/installation.hpp"
#include "lanefree/error.hpp"

namespace lanefree::sumo {
namespace {

bool is_runnable(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && ::access(path.c_str(), X_OK) == 0;
}

}  // namespace

void throw_sumo_missing(std::string_view symptom) {
  throw EnvironmentError(
      fmt::format("signals need SUMO, but {}. Install it (on Debian or Ubuntu: sudo apt install sumo), then configure "
                  "and build lanefree again. Lane-free planning works without it.",
                  symptom));
}

std::filesystem::path worker_program() {
  if (const char* chosen = std::getenv("LANEFREE_SUMO_WORKER")) {
    if (!is_runnable(chosen)) throw_sumo_missing(fmt::format("LANEFREE_SUMO_WORKER names no program: {}", chosen));
    return chosen;
  }
  const std::vector<std::filesystem::path> folders = helper_folders();
  for (const std::filesystem::path& place : folders) {
    if (auto program = place / "lanefree-sumo-worker"; is_runnable(program)) return program;
  }
  throw_sumo_missing(fmt::format("there is no lanefree-sumo-worker in {}", folders.front().string()));
}

std::filesystem::path netconvert_program() {
  // A wheel brings its own, of the release that its worker runs.
  if (auto program = helper_folders().front() / "lanefree-netconvert"; is_runnable(program)) return program;
  const char* path = std::getenv("PATH");
  std::istringstream folders(fmt::format("{}:/usr/bin", path != nullptr ? path : ""));
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (auto program = std::filesystem::path(folder) / "netconvert"; !folder.empty() && is_runnable(program)) {
      return program;
    }
  }
  throw_sumo_missing("its netconvert is not on the PATH");
}

}  // namespace lanefree::sumo
