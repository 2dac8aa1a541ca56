#include "results/stored_json.hpp"

#include <fmt/core.h>

#include "base/files.hpp"
#include "io/text.hpp"
#include "lanefree/error.hpp"
#include "model/limits.hpp"
#include "results/digest.hpp"

namespace lanefree {
namespace {

/// Finds the format_version of a JSON text, and stops where it nests too deep: building a value would recurse.
class VersionScan : public nlohmann::json_sax<Json> {
 public:
  number_unsigned_t version() const { return version_; }

  bool key(string_t& name) override {
    at_version_ = name == "format_version";
    return true;
  }
  bool number_unsigned(number_unsigned_t number) override {
    if (at_version_ && depth_ == 1) version_ = number;
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return ++depth_ <= deepest; }
  bool start_array(std::size_t /*size*/) override { return ++depth_ <= deepest; }
  bool end_object() override { return depth_-- > 0; }
  bool end_array() override { return depth_-- > 0; }

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*number*/) override { return true; }
  bool number_float(number_float_t /*number*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*text*/) override { return true; }
  bool binary(binary_t& /*bytes*/) override { return true; }
  bool parse_error(std::size_t /*place*/, const std::string& /*token*/, const Json::exception& /*error*/) override {
    return false;
  }

 private:
  static constexpr int deepest = 32;

  number_unsigned_t version_ = 0;
  int depth_ = 0;
  bool at_version_ = false;
};

/// Whether the text is whole JSON in our format. Throws InputError for a newer one.
bool has_our_format(const std::string& text, const std::string& source) {
  VersionScan scan;
  const bool whole = Json::sax_parse(text, &scan);
  if (scan.version() > limits::format_version) {
    throw InputError(fmt::format("{}: format_version = {}: {}", source, scan.version(),
                                 format_version_fault(static_cast<double>(scan.version()))));
  }
  return whole && scan.version() == limits::format_version;
}

}  // namespace

void refuse_if_newer(const std::filesystem::path& file) {
  std::error_code error;
  if (is_regular_file(file, error)) has_our_format(read_file(file), file);
}

std::string sealed(const Json& content) {
  return json_page(
      {{"format_version", limits::format_version}, {"checksum", digest(json_line(content))}, {"content", content}});
}

std::optional<Json> unsealed(const std::string& text, const std::string& source) {
  if (!has_our_format(text, source)) return std::nullopt;
  Json file = Json::parse(text);
  Json content = std::move(file["content"]);
  if (file["checksum"] != digest(json_line(content))) return std::nullopt;
  return std::optional<Json>(std::in_place, std::move(content));
}

void read_content(const std::string& source, const std::function<void()>& read) {
  const auto refusal = [&](std::string_view reason) {
    return InputError(fmt::format("{}: this release cannot use the file: {}", source, reason));
  };
  try {
    read();
  } catch (const Json::exception& error) {
    const std::string_view reason = error.what();
    throw refusal(reason.substr(reason.find(' ') + 1));  // past the library's error code
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

}  // namespace lanefree
