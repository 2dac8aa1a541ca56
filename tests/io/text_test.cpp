#include "io/text.hpp"

#include <gtest/gtest.h>

#include "base/files.hpp"
#include "base/random.hpp"
#include "io/plan_text.hpp"
#include "io/scenario_text.hpp"
#include "support/files.hpp"
#include "support/input_error.hpp"

namespace lanefree::testing {
namespace {

std::string wide_bytes(std::u16string_view text, int width, bool big_endian) {
  std::string bytes;
  for (const std::uint32_t letter : text) {
    for (int i = 0; i < width; ++i) bytes += static_cast<char>(letter >> 8 * (big_endian ? width - 1 - i : i));
  }
  return bytes;
}

TEST(Text, EveryUnicodeFormDecodesAlike) {
  EXPECT_EQ(decode_text("\xef\xbb\xbfm/s²\r\nb\rc\n\x1a", "f"), "m/s²\nb\nc\n");
  for (const int width : {2, 4}) {
    for (const bool big_endian : {false, true}) {
      EXPECT_EQ(decode_text(wide_bytes(u"\ufeffm/s²\r\n", width, big_endian), "f"), "m/s²\n");
      EXPECT_EQ(decode_text(wide_bytes(u"m/s²\r\n", width, big_endian), "f"), "m/s²\n");
    }
  }
  EXPECT_EQ(decode_text(wide_bytes(std::u16string(200'000, u'é'), 2, false), "f").size(), 400'000U);
}

TEST(Text, WesternTextIsReadAndOtherCodePagesAreNamed) {
  EXPECT_EQ(parse_scenario("name = 'caf\xe9 \x96 Gr\xf6\xdf\x65'", "f").name, "café – Größe");
  const std::string russian = "\nname = '\xef\xe5\xf0\xe5\xea\xf0\xe5\xf1\xf2\xee\xea \xed\xe0 \xf3\xeb\xe8\xf6\xe5'";
  const std::string message = input_error([&] { parse_scenario(russian, "f"); });
  EXPECT_TRUE(message.starts_with("f:2: byte 0xEF is not UTF-8: the file seems to be in a legacy code page"));
  EXPECT_EQ(guess_text(russian).text, "\nname = 'перекресток на улице'");
  EXPECT_EQ(guess_text("é").code_page, "");
  EXPECT_TRUE(input_error([] { decode_text("\xe9 é", "f"); }).starts_with("f:1: byte 0xE9 is not UTF-8"));
  EXPECT_TRUE(input_error([] { decode_text("é\n\xe9", "f"); }).starts_with("f:2: byte 0xE9 is not UTF-8"));
  EXPECT_EQ(parse_scenario("# it's m/s\xb2\nname = \"\"\"a\\\"#b\"\"\"\" # caf\xe9", "f").name, "a\"#b\"");
}

TEST(Text, BinaryFilesAreRefused) {
  using namespace std::string_literals;
  EXPECT_TRUE(input_error([] { decode_text("PK\3\4\0\0"s, "f"); }).starts_with("f: not a text file"));
  EXPECT_TRUE(input_error([] { decode_text("\xff\xfe\x61\0\x62"s, "f"); }).starts_with("f: not a text file"));
}

std::string damaged(std::string text, Random& random) {
  const std::vector<std::string> scraps = {"[", "]",  "{", "}",   "\"",    "'", ",", ".",    "=",  "\n",     "-",
                                           "#", "\\", ":", "nan", "1e308", "0", "é", "\xff", "[[", "\"\"\"", ""};
  for (std::size_t edits = 1 + random.index(3); edits > 0; --edits) {
    const std::size_t at = random.index(text.size());
    const std::size_t length = random.index(3);
    text.replace(at, length, scraps[random.index(scraps.size())]);
  }
  return text;
}

TEST(Text, DamagedFilesAreReadOrRefusedByName) {
  const std::string scenario =
      scenario_toml(parse_scenario(read_file(source_path("examples/bus-and-island.toml")), "f"));
  const std::string batch = scenario_toml(parse_scenario("", "f"));
  const std::string plan = plan_json({1, {{"a", {0, 1}, {{1, 0}}, {{}, {}}}, {"b", {0, 1}, {{1, 0}}, {}}}});
  Random random(5);
  int refused = 0;
  for (int trial = 0; trial < 6000; ++trial) {
    const std::string text = damaged(trial % 3 == 0 ? plan : (trial % 3 == 1 ? scenario : batch), random);
    const std::string message =
        trial % 3 == 0 ? input_error([&] { parse_plan(text, "f"); }) : input_error([&] { parse_scenario(text, "f"); });
    if (message == "no error") continue;
    ++refused;
    ASSERT_TRUE(message.starts_with("f:") && message.find('\n') == std::string::npos) << message;
  }
  EXPECT_GT(refused, 4000);
}

}  // namespace
}  // namespace lanefree::testing
