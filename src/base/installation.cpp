#include "base/installation.hpp"

#include <dlfcn.h>
#include <link.h>

namespace lanefree {
namespace {

std::filesystem::path find_own_folder() noexcept {
  static const char anchor = 0;
  Dl_info unused{};
  void* entry = nullptr;
  const bool found = ::dladdr1(&anchor, &unused, &entry, RTLD_DL_LINKMAP) != 0;
  const char* library = found ? static_cast<const link_map*>(entry)->l_name : "";  // empty in a program
  std::error_code ignored;
  return std::filesystem::canonical(*library != '\0' ? library : "/proc/self/exe", ignored).parent_path();
}

// Found on loading: a library's name may be relative to a working folder that changes later.
const std::filesystem::path own_folder = find_own_folder();

}  // namespace

std::vector<std::filesystem::path> helper_folders() {
  const std::filesystem::path parent = own_folder.parent_path();
  // From bin or lib, and then from a folder such as lib/x86_64-linux-gnu.
  return {own_folder, parent / "libexec/lanefree", parent.parent_path() / "libexec/lanefree"};
}

}  // namespace lanefree
