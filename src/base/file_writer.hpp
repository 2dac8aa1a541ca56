#pragma once

#include <filesystem>
#include <string_view>

namespace lanefree {

/// Writes a file piece by piece, making its folder if need be. Until `finish`, an earlier file stays as it was; after
/// it, even a power cut leaves the old bytes or the new, never a part. Symbolic links are followed, permissions are
/// kept, and a device or pipe is written to directly. Every call throws EnvironmentError on failure.
class FileWriter {
 public:
  explicit FileWriter(std::filesystem::path path);
  FileWriter(const FileWriter&) = delete;
  FileWriter& operator=(const FileWriter&) = delete;

  /// Drops what was written, unless it was finished.
  ~FileWriter();

  void write(std::string_view bytes);
  void finish();

 private:
  void open_draft();

  std::filesystem::path path_;   ///< as it was given, for messages
  std::filesystem::path file_;   ///< where it leads
  std::filesystem::path draft_;  ///< hidden, beside `file_`; empty for a device or pipe
  int descriptor_ = -1;
};

}  // namespace lanefree
