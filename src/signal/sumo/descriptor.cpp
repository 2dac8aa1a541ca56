#include "signal/sumo/descriptor.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <system_error>

#include "lanefree/error.hpp"

namespace lanefree::sumo {
namespace {

[[noreturn]] void throw_errno() {
  throw EnvironmentError("cannot pass data to SUMO: " + std::generic_category().message(errno));
}

/// Repeats a read or a write, given as a function of the bytes done so far, until `size` are done.
template <class Move>
bool move_all(std::size_t size, Move move) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t moved = move(done);
    if (moved == 0 || (moved < 0 && errno != EINTR)) return false;
    if (moved > 0) done += moved;
  }
  return true;
}

bool send_all(int socket, const char* bytes, std::size_t size) {
  return move_all(size, [&](std::size_t done) { return ::send(socket, bytes + done, size - done, MSG_NOSIGNAL); });
}

bool receive_all(int socket, char* bytes, std::size_t size) {
  return move_all(size, [&](std::size_t done) { return ::recv(socket, bytes + done, size - done, 0); });
}

}  // namespace

Descriptor::Descriptor(int number) : number_(number) {
  // Where a standard stream is closed its number comes up, and a child's own streams would replace it.
  if (number >= 0 && number <= STDERR_FILENO) {
    number_ = ::fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    ::close(number);
  }
  if (number_ < 0) throw_errno();
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

std::string Descriptor::path() const { return "/proc/self/fd/" + std::to_string(number_); }

Descriptor memory_file(std::string_view bytes) {
  Descriptor file(::memfd_create("lanefree", MFD_CLOEXEC));
  const auto write = [&](std::size_t done) { return ::write(file.number(), bytes.data() + done, bytes.size() - done); };
  if (!move_all(bytes.size(), write)) throw_errno();
  return file;
}

std::pair<Descriptor, Descriptor> socket_pair() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) throw_errno();
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

bool send_message(int socket, std::string_view bytes) {
  const std::uint64_t size = bytes.size();
  return send_all(socket, reinterpret_cast<const char*>(&size), sizeof size) && send_all(socket, bytes.data(), size);
}

std::optional<std::string> receive_message(int socket) {
  std::uint64_t size = 0;
  if (!receive_all(socket, reinterpret_cast<char*>(&size), sizeof size)) return std::nullopt;
  std::string bytes(size, '\0');
  if (!receive_all(socket, bytes.data(), size)) return std::nullopt;
  return bytes;
}

}  // namespace lanefree::sumo
