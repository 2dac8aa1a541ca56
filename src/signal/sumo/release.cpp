#include "signal/sumo/release.hpp"

#include <array>

#include "base/files.hpp"
#include "lanefree/error.hpp"
#include "signal/sumo/child.hpp"
#include "signal/sumo/programs.hpp"

namespace lanefree::sumo {

std::string release() {
  std::filesystem::path netconvert;
  try {
    netconvert = netconvert_program();
  } catch (const EnvironmentError&) {
    return {};  // whoever goes on to run a simulation says what to install
  }
  const Descriptor output = memory_file();
  Child child("/bin/sh", {"-c", R"(exec "$0" --version >"$1")", netconvert, output.path()}, {output.number()});
  wait_for_any(std::array{child.socket()});
  if (const std::string failure = child.failure(); !failure.empty()) {
    throw EnvironmentError("SUMO's netconvert failed: " + failure);
  }
  std::string line = read_file(output.path());  // "Eclipse SUMO netconvert Version 1.15.0", and more lines
  line = line.substr(0, line.find('\n'));
  return line.substr(line.rfind(' ') + 1);
}

}  // namespace lanefree::sumo
