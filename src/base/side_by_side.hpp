#pragma once

#include <cstddef>
#include <functional>

namespace lanefree {

/// A parallel_for of long tasks that have their own. They start in order, and a thread with none left to start helps
/// inside the others. A task must not throw: that would cut the others' loops short without their knowing.
void side_by_side(std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace lanefree
