#pragma once

#include <sys/types.h>

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "signal/sumo/descriptor.hpp"

namespace lanefree::sumo {

/// A process that is killed with this object. Its standard input is a socket to us, and its output goes to a log.
/// It has a process group of its own, so that Ctrl-C reaches us alone and does not look like a crash.
class Child {
 public:
  /// `shared` are descriptors that it keeps open. Throws EnvironmentError.
  Child(const std::filesystem::path& program, std::vector<std::string> arguments, const std::vector<int>& shared = {});
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  int socket() const { return socket_.number(); }

  /// Waits for the end of a child that has closed its socket. Says how it failed, or nothing if it did not.
  std::string failure();

 private:
  Child(const std::filesystem::path& program, std::vector<std::string> arguments, const std::vector<int>& shared,
        std::pair<Descriptor, Descriptor> sockets);
  int reap();

  Descriptor socket_;
  Descriptor log_ = memory_file();
  pid_t id_ = 0;
};

/// Waits until one of the sockets has a message or is closed, and gives its index. Throws Interrupted.
std::size_t wait_for_any(std::span<const int> sockets);

}  // namespace lanefree::sumo
