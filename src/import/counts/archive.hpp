#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct zip;

namespace lanefree::import::counts {

/// A zip archive in memory, whose bytes must outlive it. Throws InputError if it is damaged or unpacks past the limit.
class ZipArchive {
 public:
  explicit ZipArchive(std::string_view bytes);

  /// Nothing if it has no such file.
  std::optional<std::string> read(const std::string& name);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;  ///< bytes, of all files so far
};

/// Throws InputError if the data is damaged or unpacks past the limit.
std::string gunzip(std::string_view bytes);

}  // namespace lanefree::import::counts
