#pragma once

#include <string>
#include <vector>

#include "base/stopwatch.hpp"
#include "cli/command.hpp"

namespace lanefree::cli {

/// What a command came to, for people and for scripts.
struct Summary {
  std::string text;
  std::string json;  ///< one object
};

/// The summary goes to standard output, and everything else to standard error.
class Console {
 public:
  /// --json and --quiet, which every command takes.
  std::vector<Option> options();

  /// On a terminal each line replaces the last; in a log they come no more than one a second.
  void progress(const std::string& line);

  /// A line of progress that is never skipped or replaced.
  void lasting_progress(const std::string& line);

  void notes(const std::vector<std::string>& sentences);

  /// Shown even with --quiet: they tell of data that was doubted or left out.
  void warnings(const std::vector<std::string>& sentences);

  void error(const std::string& message);

  /// Throws EnvironmentError if standard output cannot be written.
  void summary(const Summary& summary);

 private:
  void clear_progress();

  bool json_ = false;
  bool quiet_ = false;
  bool summarised_ = false;
  bool progress_shown_ = false;
  Stopwatch since_progress_;
};

}  // namespace lanefree::cli
