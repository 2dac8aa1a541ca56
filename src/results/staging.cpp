#include "results/staging.hpp"

#include <fmt/format.h>

#include <set>
#include <sstream>
#include <string>

#include "base/destination.hpp"
#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "base/writable.hpp"
#include "lanefree/error.hpp"
#include "results/stays_inside.hpp"
#include "results/stored_json.hpp"

namespace lanefree {
namespace {

using FileNames = std::set<std::string>;

constexpr const char* stage_name = ".lanefree-stage";
constexpr const char* ready_name = ".lanefree-ready";  // the stage once it is complete
constexpr const char* list_name = ".lanefree-files";   // what was published, a line each

/// Reports a failure of the file system as ours are reported.
template <class Work>
void in_folder(const std::filesystem::path& folder, const Work& work) {
  try {
    work();
  } catch (const std::filesystem::filesystem_error& error) {
    throw_unwritable(folder, error.code().value());
  }
}

FileNames listed_files(const std::filesystem::path& folder) {
  FileNames names;
  std::istringstream lines(exists(folder / list_name) ? read_file(folder / list_name) : "");
  for (std::string line; std::getline(lines, line);) {
    if (stays_inside(line)) names.insert(line);
  }
  return names;
}

void remove_with_empty_parents(const std::filesystem::path& folder, std::filesystem::path name) {
  std::error_code not_empty;
  std::filesystem::remove(folder / name, not_empty);
  for (name = name.parent_path(); !name.empty() && !is_symlink(folder / name); name = name.parent_path()) {
    std::filesystem::remove(folder / name, not_empty);
  }
}

void move_in(const std::filesystem::path& folder, const std::filesystem::path& name) {
  if (!exists(folder / ready_name / name)) return;  // moved before the run was killed
  create_directories((folder / name).parent_path());
  rename(folder / ready_name / name, folder / name);
}

void check_room_for(const std::filesystem::path& folder, const std::filesystem::path& name) {
  bool wants_folder = false;
  for (auto part = name; !part.empty(); part = part.parent_path(), wants_folder = true) {
    if (exists(folder / part) && is_directory(folder / part) != wants_folder) {
      throw EnvironmentError(fmt::format("{}: the results need this name for a {}; move it, or choose another folder",
                                         (folder / part).string(), wants_folder ? "folder" : "file"));
    }
  }
}

void check_not_users_scenario(const std::filesystem::path& folder, const std::string& name) {
  if (name != flow_scenario_file || !exists(folder / name) || listed_files(folder).contains(name)) return;
  throw EnvironmentError(fmt::format("{}: the results would replace this scenario; rename it, or choose another folder",
                                     (folder / name).string()));
}

/// Finds what would stop a publication part-way, while the earlier results are still whole.
void check_destinations(const std::filesystem::path& folder, const FileNames& names) {
  std::set<std::filesystem::path> parents;
  for (const std::string& name : names) {
    check_room_for(folder, name);
    check_not_users_scenario(folder, name);
    parents.insert((folder / name).parent_path());
  }
  for (const std::filesystem::path& parent : parents) check_folder_writable(parent);
}

void move_ready_files_in(const std::filesystem::path& folder) {
  in_folder(folder, [&] {
    if (exists(folder / ready_name / list_name)) {
      const FileNames fresh = listed_files(folder / ready_name);
      // results.json names the other files, so it comes after them, and before the old ones go.
      for (const std::string& name : fresh) {
        if (name != "results.json") move_in(folder, name);
      }
      move_in(folder, "results.json");
      for (const std::string& name : listed_files(folder)) {
        if (!fresh.contains(name)) remove_with_empty_parents(folder, name);
      }
      move_in(folder, list_name);
    }
    remove_all(folder / ready_name);
  });
}

}  // namespace

void refuse_newer_results(const std::filesystem::path& folder) {
  refuse_if_newer(folder / "results.json");
  refuse_if_newer(folder / ready_name / "results.json");
}

void finish_publishing(const std::filesystem::path& folder) {
  refuse_newer_results(folder);
  move_ready_files_in(folder);
}

Staging::Staging(std::filesystem::path folder) : folder_(std::move(folder)), stage_(folder_ / stage_name) {
  finish_publishing(folder_);
  in_folder(folder_, [&] {
    remove_all(stage_);
    create_directory(stage_);
  });
}

Staging::~Staging() {
  std::error_code ignored;
  remove_all(stage_, ignored);
}

void Staging::check_can_publish(const std::string& name) const {
  in_folder(folder_, [&] { check_destinations(folder_, {name}); });
}

void Staging::publish() {
  in_folder(folder_, [&] {
    FileNames names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(stage_)) {
      if (!entry.is_directory()) names.insert(entry.path().lexically_relative(stage_));
    }
    check_destinations(folder_, names);
    write_file(stage_ / list_name, fmt::format("{}\n", fmt::join(names, "\n")));
    throw_if_interrupted();
    rename(stage_, folder_ / ready_name);
  });
  move_ready_files_in(folder_);
}

}  // namespace lanefree
