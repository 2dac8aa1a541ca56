#include "cli/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cli/summaries.hpp"
#include "lanefree/error.hpp"

namespace lanefree::cli {
namespace {

bool put(std::FILE* stream, const std::string& text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

/// Of standard error; 0 where it is no terminal.
std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

constexpr const char* erase_line = "\r\033[K";

}  // namespace

std::vector<Option> Console::options() {
  return {{"--json", "", "Print the summary as one JSON object", [this](const std::string&) { json_ = true; }},
          {"-q,--quiet", "", "Print no progress and no notes", [this](const std::string&) { quiet_ = true; }}};
}

void Console::progress(const std::string& line) {
  if (quiet_) return;
  if (const std::size_t width = terminal_width(); width > 0) {
    put(stderr, erase_line + line.substr(0, width - 1));
  } else if (!progress_shown_ || since_progress_.seconds() >= 1.0) {
    put(stderr, line + "\n");
    since_progress_ = {};
  }
  progress_shown_ = true;
}

void Console::lasting_progress(const std::string& line) {
  if (quiet_) return;
  clear_progress();
  put(stderr, line + "\n");
}

void Console::clear_progress() {
  if (progress_shown_ && terminal_width() > 0) put(stderr, erase_line);
  progress_shown_ = false;
}

void Console::notes(const std::vector<std::string>& sentences) {
  if (quiet_) return;
  clear_progress();
  for (const std::string& sentence : sentences) put(stderr, fmt::format("note: {}\n", sentence));
}

void Console::warnings(const std::vector<std::string>& sentences) {
  clear_progress();
  for (const std::string& sentence : sentences) put(stderr, fmt::format("warning: {}\n", sentence));
}

void Console::error(const std::string& message) {
  clear_progress();
  put(stderr, fmt::format("lanefree: {}\n", message));
  if (json_ && !summarised_) put(stdout, error_json(message) + "\n");
}

void Console::summary(const Summary& summary) {
  clear_progress();
  summarised_ = true;
  // A reader that has seen enough, such as head, is no failure.
  if (!put(stdout, json_ ? summary.json + "\n" : summary.text) && errno != EPIPE) {
    throw EnvironmentError("standard output cannot be written: " + std::generic_category().message(errno));
  }
}

}  // namespace lanefree::cli
