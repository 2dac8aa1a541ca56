#pragma once

#include <filesystem>
#include <string_view>

namespace lanefree::sumo {

/// Throws the EnvironmentError that says what to install.
[[noreturn]] void throw_sumo_missing(std::string_view symptom);

/// lanefree-sumo-worker: where LANEFREE_SUMO_WORKER says, else beside the running program or in its libexec.
std::filesystem::path worker_program();

/// SUMO's netconvert: on the PATH, else where Debian puts it.
std::filesystem::path netconvert_program();

}  // namespace lanefree::sumo
