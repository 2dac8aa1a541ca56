#pragma once

#include <gtest/gtest.h>

#include <clocale>
#include <cstdlib>
#include <string>
#include <tuple>

#include "base/files.hpp"
#include "support/files.hpp"

namespace lanefree::testing {

/// While it lives, C's decimal sign is a comma, as in a host program that took up a German user's locale.
class CommaLocale {
 public:
  CommaLocale() {
    const ScratchFolder folder;
    write_file(folder / "letters", "CHARMAP\n<U002C> \\x2c\nEND CHARMAP\n");
    write_file(folder / "rules",
               "LC_NUMERIC\ndecimal_point \"<U002C>\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    const std::string command = "cd '" + folder.path().string() + "' && localedef -c -f ./letters -i ./rules ./comma";
    std::ignore = std::system((command + " 2>/dev/null").c_str());  // it complains of all that is left out
    ::setenv("LOCPATH", folder.path().c_str(), 1);
    std::setlocale(LC_NUMERIC, "comma");
    ::unsetenv("LOCPATH");
    EXPECT_EQ(std::strtod("0,5", nullptr), 0.5);
  }
  CommaLocale(const CommaLocale&) = delete;
  CommaLocale& operator=(const CommaLocale&) = delete;
  ~CommaLocale() { std::setlocale(LC_NUMERIC, "C"); }
};

}  // namespace lanefree::testing
