#include "signal/sumo/child.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>

#include "base/files.hpp"
#include "base/interrupt.hpp"
#include "lanefree/error.hpp"

namespace lanefree::sumo {
namespace {

/// Ours without SUMO_HOME, whose data files could change a result.
std::vector<char*> child_environment() {
  std::vector<char*> entries;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("SUMO_HOME=")) entries.push_back(*entry);
  }
  entries.push_back(nullptr);
  return entries;
}

std::string last_words(std::string log) {
  constexpr std::size_t most = 600;
  log.erase(log.find_last_not_of(" \n") + 1);
  if (log.size() > most) log.erase(0, log.size() - most);
  std::ranges::replace(log, '\n', ' ');
  return log.empty() ? log : fmt::format(" ({})", log);
}

}  // namespace

Child::Child(const std::filesystem::path& program, std::vector<std::string> arguments, const std::vector<int>& shared)
    : Child(program, std::move(arguments), shared, socket_pair()) {}

Child::Child(const std::filesystem::path& program, std::vector<std::string> arguments, const std::vector<int>& shared,
             std::pair<Descriptor, Descriptor> sockets)
    : socket_(std::move(sockets.first)) {
  arguments.insert(arguments.begin(), program.string());
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(), [](std::string& argument) { return argument.data(); });
  const std::vector<char*> environment = child_environment();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, sockets.second.number(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, log_.number(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, log_.number(), STDERR_FILENO);
  for (const int number : shared) posix_spawn_file_actions_adddup2(&actions, number, number);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int error = posix_spawn(&id_, program.c_str(), &actions, &attributes, pointers.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw EnvironmentError(
        fmt::format("{}: cannot be run: {}", program.string(), std::generic_category().message(error)));
  }
}

Child::~Child() {
  if (id_ <= 0) return;
  ::kill(id_, SIGKILL);
  reap();
}

int Child::reap() {
  int status = 0;
  while (id_ > 0 && ::waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
  id_ = 0;
  return status;
}

std::string Child::failure() {
  const int status = reap();
  if (status == 0) return {};
  const std::string words = last_words(read_file(log_.path()));
  if (WIFEXITED(status)) return fmt::format("exit status {}{}", WEXITSTATUS(status), words);
  return fmt::format("signal {}, {}{}", WTERMSIG(status), ::strsignal(WTERMSIG(status)), words);
}

std::size_t wait_for_any(std::span<const int> sockets) {
  constexpr int patience_ms = 50;
  std::vector<pollfd> watched;
  for (const int socket : sockets) watched.push_back({socket, POLLIN, 0});
  for (;;) {
    ::poll(watched.data(), watched.size(), patience_ms);
    throw_if_interrupted();
    const auto ready = std::ranges::find_if(watched, [](const pollfd& one) { return one.revents != 0; });
    if (ready != watched.end()) return ready - watched.begin();
  }
}

}  // namespace lanefree::sumo
