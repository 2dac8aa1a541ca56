#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "lanefree/error.hpp"

namespace lanefree {

/// A new folder among the system's temporary files, which goes with this object.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = std::filesystem::temp_directory_path() / "lanefree-XXXXXX";
    if (::mkdtemp(name.data()) == nullptr) throw EnvironmentError(name + ": a temporary folder cannot be made");
    path_ = name;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace lanefree
