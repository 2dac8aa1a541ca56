#include "import/counts/archive.hpp"

#include <fmt/core.h>
#include <zip.h>
#include <zlib.h>

#include <array>

#include "import/counts/table.hpp"
#include "lanefree/error.hpp"

namespace lanefree::import::counts {
namespace {

void check_unpacked(std::size_t bytes) {
  if (bytes > largest_unpacked_mib << 20U) {
    throw InputError(fmt::format("unpacks to more than the limit of {} MiB", largest_unpacked_mib));
  }
}

InputError damaged_workbook(std::string_view reason) {
  return InputError{fmt::format("the workbook is damaged or cut short ({}); save it again", reason)};
}

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes) : archive_(nullptr, zip_discard) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  const std::string reason = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (archive_) return;
  zip_source_free(source);
  throw damaged_workbook(reason);
}

std::optional<std::string> ZipArchive::read(const std::string& name) {
  zip_stat_t entry;
  if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) return std::nullopt;
  check_unpacked(entry.size);  // for a quick refusal; the size may be a lie, so the bytes are counted too
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                               zip_fclose);
  if (!file) throw damaged_workbook(zip_strerror(archive_.get()));
  std::string bytes;
  std::array<char, 65536> block{};
  while (const zip_int64_t size = zip_fread(file.get(), block.data(), block.size())) {
    if (size < 0) throw damaged_workbook(zip_file_strerror(file.get()));
    check_unpacked(unpacked_ += size);
    bytes.append(block.data(), size);
  }
  return bytes;
}

std::string gunzip(std::string_view bytes) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw EnvironmentError("zlib cannot start");
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ender(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string text;
  std::array<char, 65536> block{};
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) throw InputError("the compressed file is damaged or cut short");
    check_unpacked(text.size() + block.size() - stream.avail_out);
    text.append(block.data(), block.size() - stream.avail_out);
    if (status == Z_STREAM_END && stream.avail_in == 0) return text;
    if (status == Z_STREAM_END) inflateReset(&stream);  // another member follows
  }
}

}  // namespace lanefree::import::counts
