#pragma once

#include <cstddef>
#include <functional>

namespace lanefree {

/// The number of threads that a `threads` option means: 0 is every core.
int thread_count(int threads);

/// Runs `work`; any parallel_for inside it uses at most `threads` threads (0 for every core).
void with_threads(int threads, const std::function<void()>& work);

/// Calls `task` for each index below `count`, in any order, and passes on an exception from any of them.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace lanefree
