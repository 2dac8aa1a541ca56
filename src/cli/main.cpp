#include <csignal>
#include <exception>
#include <new>

#include "base/interrupt.hpp"
#include "cli/console.hpp"
#include "cli/parser.hpp"
#include "lanefree/error.hpp"

namespace lanefree::cli {
namespace {

volatile std::sig_atomic_t stop_signal = 0;

void on_stop_signal(int number) {
  stop_signal = number;
  request_interrupt();
}

void handle_signals() {
  std::signal(SIGINT, on_stop_signal);
  std::signal(SIGTERM, on_stop_signal);
  if (std::signal(SIGHUP, on_stop_signal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // under nohup
  // A closed pipe or a file size limit then fails the write, which is reported and cleaned up after.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

Exit run_command(int argc, char** argv, Console& console) {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make : {capacity_command, flow_command, plan_command, verify_command, signal_command, sweep_command,
                          import_command, report_command, export_command}) {
    commands.push_back(make());
  }
  Command* command = parse_arguments(argc, argv, commands, console);
  return command == nullptr ? Exit::done : command->run(console);
}

Exit fail(Console& console, const char* message, Exit status) {
  // Ctrl-C reaches the SUMO workers too, and their end is not the news.
  console.error(stop_signal == 0 ? message : "interrupted");
  if (stop_signal != 0) {  // ending by the signal lets a calling shell script stop as well
    std::signal(stop_signal, SIG_DFL);
    std::raise(stop_signal);
  }
  return status;
}

Exit run_program(int argc, char** argv) {
  handle_signals();
  Console console;
  try {
    return run_command(argc, argv, console);
  } catch (const InputError& error) {
    return fail(console, error.what(), Exit::bad_input);
  } catch (const std::bad_alloc&) {
    return fail(console, "out of memory", Exit::environment);
  } catch (const std::exception& error) {
    return fail(console, error.what(), Exit::environment);
  }
}

}  // namespace
}  // namespace lanefree::cli

int main(int argc, char** argv) { return static_cast<int>(lanefree::cli::run_program(argc, argv)); }
