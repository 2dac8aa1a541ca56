#include "base/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include "base/side_by_side.hpp"
#include "base/stop_scope.hpp"

#ifdef LANEFREE_PLAIN_THREADS
#include <future>
#include <vector>
#endif

namespace lanefree {
namespace {

#ifdef LANEFREE_PLAIN_THREADS

// ThreadSanitizer cannot see how a prebuilt TBB orders its tasks, and would take every hand-over for a race. It does
// see threads start and end, which order the tasks just as parallel_for promises, and no further.
thread_local int thread_limit = 0;

void limit_threads(int threads, const std::function<void()>& work) {
  struct Restore {
    int outer = thread_limit;
    ~Restore() { thread_limit = outer; }
  } const restore;
  thread_limit = threads;
  work();
}

void on_threads(std::size_t most, const std::function<void()>& work) {
  const int limit = thread_count(thread_limit);
  std::vector<std::future<void>> others;
  while (others.size() + 1 < std::min<std::size_t>(most, limit)) {
    others.push_back(std::async(std::launch::async, [limit, &work] { limit_threads(limit, work); }));
  }
  work();
  for (std::future<void>& other : others) other.get();
}

void on_helpful_threads(std::size_t most, const std::function<void()>& work) { on_threads(most, work); }

bool another_task_threw() { return false; }

#else

void limit_threads(int threads, const std::function<void()>& work) { tbb::task_arena(threads).execute(work); }

/// Runs `work` once on each thread that may be used, up to `most`. While the caller waits, it takes any other task.
void on_helpful_threads(std::size_t most, const std::function<void()>& work) {
  const auto threads = std::min<std::size_t>(most, tbb::this_task_arena::max_concurrency());
  tbb::parallel_for(std::size_t{0}, threads, [&](std::size_t) { work(); });
}

/// The same, but the caller takes no other task, which might keep it long after this work is done.
void on_threads(std::size_t most, const std::function<void()>& work) {
  tbb::this_task_arena::isolate([&] { on_helpful_threads(most, work); });
}

bool another_task_threw() { return tbb::is_current_task_group_canceling(); }

#endif

/// Tasks are few and uneven, so each thread takes the next one in line rather than a share of the range.
template <class OnThreads>
void take_in_turn(const OnThreads& on_each_thread, std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next{0};
  const auto take = [&] { return next.fetch_add(1, std::memory_order_relaxed); };  // orders no task after another
  on_each_thread(count, [&, stop_flag = StopScope::flag()] {
    const StopScope scope(stop_flag);
    for (std::size_t index = take(); index < count && !another_task_threw(); index = take()) task(index);
  });
}

}  // namespace

int thread_count(int threads) {
  const int cores = tbb::info::default_concurrency();
  return threads > 0 ? std::min(threads, cores) : cores;
}

void with_threads(int threads, const std::function<void()>& work) { limit_threads(thread_count(threads), work); }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  take_in_turn(on_threads, count, task);
}

void side_by_side(std::size_t count, const std::function<void(std::size_t)>& task) {
  take_in_turn(on_helpful_threads, count, task);
}

}  // namespace lanefree
