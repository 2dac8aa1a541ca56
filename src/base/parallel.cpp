#include "base/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

namespace lanefree {

int thread_count(int threads) {
  const int cores = tbb::info::default_concurrency();
  return threads > 0 ? std::min(threads, cores) : cores;
}

void with_threads(int threads, const std::function<void()>& work) {
  tbb::task_arena(thread_count(threads)).execute(work);
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  // Tasks are few and uneven, so each thread takes the next one in line rather than a share of the range.
  std::atomic<std::size_t> next{0};
  const auto threads = std::min<std::size_t>(count, tbb::this_task_arena::max_concurrency());
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(std::size_t{0}, threads, [&](std::size_t) {
      for (std::size_t index = next++; index < count && !tbb::is_current_task_group_canceling(); index = next++) {
        task(index);
      }
    });
  });
}

}  // namespace lanefree
