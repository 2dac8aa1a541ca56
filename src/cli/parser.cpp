#include "cli/parser.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "base/wording.hpp"
#include "cli/console.hpp"
#include "lanefree/error.hpp"
#include "lanefree/version.hpp"

namespace lanefree::cli {
namespace {

constexpr const char* overview = "How many vehicles a junction can carry with no lanes, and how many under signals.\n";

constexpr const char* overview_footer = R"(Examples:
  lanefree capacity -o study     the published setting; then open study/report.html
  lanefree plan --help           the options of one command

Exit status: 0 done, 1 no plan found or plan rejected, 2 bad input, 3 the environment failed.)";

void declare_option(CLI::App& app, const Option& option) {
  if (option.name.starts_with('-') && option.value.empty()) {
    app.add_flag_callback(
        option.name, [take = option.take] { take(""); }, option.help);
    return;
  }
  const auto take_each = [option](const CLI::results_t& texts) {
    for (const std::string& text : texts) {
      try {
        option.take(text);
      } catch (const InputError& error) {
        const std::string name = option.name.substr(option.name.find(',') + 1);
        throw InputError(fmt::format("{} \"{}\": {}", name, text, error.what()));
      }
    }
    return true;
  };
  CLI::Option* declared = app.add_option(option.name, take_each, option.help)->type_name(option.value);
  if (option.count == Option::Count::required) declared->required();
  if (!declared->get_positional()) declared->take_all();  // where an option is given twice, the last one stands
  if (declared->get_positional() && option.count == Option::Count::repeatable) {
    declared->take_all()->expected(-1)->allow_extra_args();
  }
}

CLI::App* declare_command(CLI::App& app, Usage usage, Console& console) {
  CLI::App* command = app.add_subcommand(usage.name, usage.purpose)->group("Commands");
  command->footer(fmt::format("Examples:\n  lanefree {}", fmt::join(usage.examples, "\n  lanefree ")));
  for (const Option& option : usage.options) declare_option(*command, option);
  for (const Option& option : console.options()) declare_option(*command, option);
  return command;
}

/// Names the first argument that nothing took, which is the likely cause of any other complaint from the parser.
void refuse_leftovers(const CLI::App& app, const CLI::App& used) {
  const std::vector<std::string> leftovers = app.remaining(true);
  if (leftovers.empty() || leftovers.front() == "--") return;
  const std::string word = leftovers.front().substr(0, leftovers.front().find('='));
  std::vector<std::string> known;
  if (word.starts_with('-')) {
    if (&used != &app && !app.remaining().empty()) {
      throw InputError(fmt::format("{} must come after the command's name", word));
    }
    for (const CLI::Option* option : used.get_options()) {
      for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
    throw InputError(fmt::format("there is no option {}; {}", word, suggestion(word, known)));
  }
  if (&used != &app) {
    throw InputError(
        fmt::format("\"{}\" is one argument too many; see lanefree {} --help", leftovers.front(), used.get_name()));
  }
  for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  throw InputError(fmt::format("there is no command \"{}\"; {}", word, suggestion(word, known)));
}

}  // namespace

Command* parse_arguments(int argc, char** argv, const std::vector<std::unique_ptr<Command>>& commands,
                         Console& console) {
  CLI::App app(overview, "lanefree");
  app.footer(overview_footer)->require_subcommand(0, 1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.set_version_flag("--version", fmt::format("lanefree {}", version()), "Print the version and exit");
  std::vector<CLI::App*> declared;
  declared.reserve(commands.size());
  for (const auto& command : commands) declared.push_back(declare_command(app, command->usage(), console));

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string_view message = error.what();
    throw InputError(fmt::format("{} needs a value", message.substr(0, message.find(':'))));
  } catch (const CLI::ParseError& error) {
    const CLI::App& used = app.get_subcommands().empty() ? app : *app.get_subcommands().front();
    refuse_leftovers(app, used);
    throw InputError(
        fmt::format("{}; see lanefree {}--help", error.what(), &used == &app ? "" : used.get_name() + " "));
  }
  for (std::size_t index = 0; index < commands.size(); ++index) {
    if (declared[index]->parsed()) return commands[index].get();
  }
  throw InputError("a command is needed.\n\n" + app.help());
}

}  // namespace lanefree::cli
