// Most changes to bytes only break a file's syntax. Half the time this changes one number instead, which leaves the
// file readable, and so reaches the geometry and the verifier behind the readers.

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t room, unsigned seed) {
  constexpr std::array numbers = {"0",  "1",  "2",  "3",   "7",    "0.1",  "0.5",   "1.571", "1e-9",
                                  "10", "25", "99", "600", "1e-3", "1e15", "1e308", "99999", "2147483647"};
  constexpr const char* digits = "0123456789.";
  std::minstd_rand random(seed);
  std::string text(reinterpret_cast<const char*>(data), size);
  const std::size_t inside = text.find_first_of(digits, random() % (size + 1));
  if (random() % 2 == 0 || inside == std::string::npos) return LLVMFuzzerMutate(data, size, room);
  const std::size_t start = text.find_last_not_of(digits, inside) + 1;
  const std::string sign = random() % 4 == 0 ? "-" : "";
  text.replace(start, text.find_first_not_of(digits, inside) - start, sign + numbers[random() % numbers.size()]);
  if (text.size() > room) return LLVMFuzzerMutate(data, size, room);
  std::copy(text.begin(), text.end(), data);
  return text.size();
}
