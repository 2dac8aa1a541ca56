#pragma once

#include <functional>
#include <string>

namespace lanefree {

/// Lets work that is long, but has no listener of its own, say how far it has come. For as long as this lives, it hears
/// the calls of `report` on this thread.
class SetUpSteps {
 public:
  using Listener = std::function<void(const std::string& step, double share_done)>;

  explicit SetUpSteps(Listener listener);
  SetUpSteps(const SetUpSteps&) = delete;
  SetUpSteps& operator=(const SetUpSteps&) = delete;
  ~SetUpSteps();

  /// Does nothing where no one listens.
  static void report(const std::string& step, double share_done);

 private:
  Listener listener_;
  const SetUpSteps* outer_;
};

}  // namespace lanefree
