// Most changes to bytes only break a file's syntax. Half the time this changes one number instead, and now and then one
// JSON value. That leaves the file readable, and so reaches the geometry, the verifier and the merge behind the
// readers.

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>

namespace {

bool change_number(std::string& text, std::minstd_rand& random) {
  constexpr std::array numbers = {"0",  "1",  "2",  "3",   "7",    "0.1",  "0.5",   "1.571", "1e-9",
                                  "10", "25", "99", "600", "1e-3", "1e15", "1e308", "99999", "2147483647"};
  constexpr const char* digits = "0123456789.";
  const std::size_t inside = text.find_first_of(digits, random() % (text.size() + 1));
  if (inside == std::string::npos) return false;
  const std::size_t start = text.find_last_not_of(digits, inside) + 1;
  const std::string sign = random() % 4 == 0 ? "-" : "";
  text.replace(start, text.find_first_not_of(digits, inside) - start, sign + numbers[random() % numbers.size()]);
  return true;
}

bool change_json_value(std::string& text, std::minstd_rand& random) {
  constexpr std::array values = {"null", "[]", "{}", "[{}]", "[null]", "true", "0", R"("")", R"("../a")"};
  const std::size_t key_end = text.find("\":", random() % (text.size() + 1));
  if (key_end == std::string::npos) return false;
  const std::size_t start = key_end + 2;
  std::size_t end = start;
  bool quoted = false;
  for (int depth = 0; end < text.size(); ++end) {
    const char letter = text[end];
    if (letter == '\\') ++end;
    if (letter == '"') quoted = !quoted;
    if (quoted) continue;
    if (letter == '[' || letter == '{') ++depth;
    if (letter == ']' || letter == '}') --depth;
    if (depth < 0 || (depth == 0 && letter == ',')) break;
  }
  text.replace(start, end - start, values[random() % values.size()]);
  return true;
}

}  // namespace

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t room, unsigned seed) {
  std::minstd_rand random(seed);
  std::string text(reinterpret_cast<const char*>(data), size);
  const auto choice = random() % 4;
  const bool changed = choice < 2 ? change_number(text, random) : choice == 2 && change_json_value(text, random);
  if (!changed || text.size() > room) return LLVMFuzzerMutate(data, size, room);
  std::copy(text.begin(), text.end(), data);
  return text.size();
}
