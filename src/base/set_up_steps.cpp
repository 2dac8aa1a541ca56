#include "base/set_up_steps.hpp"

#include <utility>

namespace lanefree {
namespace {
thread_local const SetUpSteps* innermost_steps = nullptr;
}  // namespace

SetUpSteps::SetUpSteps(Listener listener)
    : listener_(std::move(listener)), outer_(std::exchange(innermost_steps, this)) {}

SetUpSteps::~SetUpSteps() { innermost_steps = outer_; }

void SetUpSteps::report(const std::string& step, double share_done) {
  if (innermost_steps != nullptr) innermost_steps->listener_(step, share_done);
}

}  // namespace lanefree
