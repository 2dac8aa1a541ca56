#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace lanefree::sumo {

/// Owns a file descriptor.
class Descriptor {
 public:
  /// Throws EnvironmentError, from errno, if the call that gave `number` failed.
  explicit Descriptor(int number);
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  int number() const { return number_; }

  /// A name by which this process, or a child that has the descriptor, can open it.
  std::string path() const;

 private:
  int number_;
};

/// A file in memory alone. SUMO gets these, so that nothing is left behind however we end, and no path can trouble it.
Descriptor memory_file(std::string_view bytes = {});

std::pair<Descriptor, Descriptor> socket_pair();

/// False if the other end has gone.
bool send_message(int socket, std::string_view bytes);

/// None if the other end has gone.
std::optional<std::string> receive_message(int socket);

}  // namespace lanefree::sumo
