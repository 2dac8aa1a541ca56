// lanefree-sumo-worker: runs the jobs that arrive on standard input, a socket, and answers on the same socket.

#include <poll.h>
#include <unistd.h>

#include <cstdio>
#include <exception>
#include <thread>

#include "lanefree/version.hpp"
#include "signal/sumo/descriptor.hpp"
#include "signal/sumo/worker/run.hpp"

namespace {

/// The socket closes however the parent ends, kill -9 included, and we follow even in the middle of a run.
void exit_with_parent() {
  pollfd parent{STDIN_FILENO, POLLRDHUP, 0};
  while (::poll(&parent, 1, -1) <= 0) continue;
  ::_exit(0);
}

}  // namespace

int main() {
  using namespace lanefree::sumo;
  if (!send_message(STDIN_FILENO, lanefree::version())) {
    std::fputs("lanefree starts this program itself; it is not for use on its own.\n", stderr);
    return 2;
  }
  try {
    std::thread(exit_with_parent).detach();
    while (const auto message = receive_message(STDIN_FILENO)) {
      if (!send_message(STDIN_FILENO, encode(run_job(decode_job(*message))))) break;
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());  // the parent reports our last words, and SUMO's
    ::_exit(1);
  }
  ::_exit(0);
}
