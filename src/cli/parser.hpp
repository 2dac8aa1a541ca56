#pragma once

#include <memory>
#include <vector>

#include "cli/command.hpp"

namespace lanefree::cli {

/// Hands the arguments to the command that they name, and returns it; null once it has printed help or the version.
/// Throws InputError.
Command* parse_arguments(int argc, char** argv, const std::vector<std::unique_ptr<Command>>& commands,
                         Console& console);

}  // namespace lanefree::cli
