#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace lanefree::cli {

enum class Exit { done = 0, no_plan = 1, bad_input = 2, environment = 3 };

/// One argument of a command. Commands declare these, so that only the parser has to compile CLI11.
struct Option {
  enum class Count { optional, required, repeatable };
  std::string name;   ///< "--seed", "-o,--output", or "SCENARIO" for a positional one
  std::string value;  ///< what the help calls its value; empty for a flag or a positional argument
  std::string help;
  std::function<void(const std::string&)> take;  ///< throws InputError saying what is allowed
  Count count = Count::optional;
};

struct Usage {
  std::string name;
  std::string purpose;
  std::vector<std::string> examples;
  std::vector<Option> options;
};

class Console;

class Command {
 public:
  virtual ~Command() = default;

  /// The options write into this command, which must outlive them.
  virtual Usage usage() = 0;
  virtual Exit run(Console& console) = 0;
};

std::unique_ptr<Command> capacity_command();
std::unique_ptr<Command> flow_command();
std::unique_ptr<Command> plan_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> signal_command();
std::unique_ptr<Command> sweep_command();
std::unique_ptr<Command> import_command();
std::unique_ptr<Command> report_command();
std::unique_ptr<Command> export_command();

}  // namespace lanefree::cli
