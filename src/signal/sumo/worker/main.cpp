// lanefree-sumo-worker: runs the jobs that arrive on standard input, a socket, and answers on the same socket.

#include <dlfcn.h>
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

/// SUMO starts its XML library for each run and ends it afterwards, which takes longer than a short run does. The
/// library counts its users, so one more keeps it up. This is SUMO's XMLSubSys::init, which has no installed header.
void keep_xml_library_up() {
  if (void* init = ::dlsym(RTLD_DEFAULT, "_ZN9XMLSubSys4initEv")) reinterpret_cast<void (*)()>(init)();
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
    keep_xml_library_up();
    while (const auto message = receive_message(STDIN_FILENO)) {
      if (!send_message(STDIN_FILENO, encode(run_job(decode_job(*message))))) break;
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());  // the parent reports our last words, and SUMO's
    ::_exit(1);
  }
  ::_exit(0);
}
