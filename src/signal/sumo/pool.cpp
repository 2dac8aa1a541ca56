#include "signal/sumo/pool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "base/parallel.hpp"
#include "base/worker_died.hpp"
#include "lanefree/error.hpp"
#include "lanefree/version.hpp"
#include "signal/sumo/programs.hpp"

namespace lanefree::sumo {
namespace {

std::string cause_of_death(Child& worker) {
  const std::string failure = worker.failure();
  return failure.empty() ? "exit status 0" : failure;
}

[[noreturn]] void throw_died(Child& worker) {
  throw WorkerDied(fmt::format("a SUMO worker died before its run was done: {}", cause_of_death(worker)));
}

/// A worker sends its version once libsumo has loaded.
void await_greeting(Child& worker, const std::filesystem::path& program) {
  wait_for_any(std::array{worker.socket()});
  const auto greeting = receive_message(worker.socket());
  if (!greeting) throw_sumo_missing(fmt::format("{} did not start: {}", program.string(), cause_of_death(worker)));
  if (*greeting != version()) {
    throw EnvironmentError(fmt::format("{} is from lanefree {}, not {}", program.string(), *greeting, version()));
  }
}

}  // namespace

Pool::Pool(int most_workers) : program_(worker_program()), most_workers_(most_workers) { idle_.push_back(borrow()); }

std::unique_ptr<Child> Pool::borrow() {
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    std::unique_ptr<Child> worker = std::move(idle_.back());
    idle_.pop_back();
    return worker;
  }
  auto worker = std::make_unique<Child>(program_, std::vector<std::string>{});
  await_greeting(*worker, program_);
  return worker;
}

JobResult Pool::run_one(const Job& job) {
  std::unique_ptr<Child> worker = borrow();
  if (!send_message(worker->socket(), encode(job))) throw_died(*worker);
  wait_for_any(std::array{worker->socket()});
  const auto message = receive_message(worker->socket());
  if (!message) throw_died(*worker);
  JobResult result = decode_result(*message);
  const std::scoped_lock lock(mutex_);
  idle_.push_back(std::move(worker));
  return result;
}

std::vector<JobResult> Pool::run(const std::vector<Job>& jobs) {
  std::vector<JobResult> results(jobs.size());
  std::atomic<std::size_t> next{0};
  const auto work_through = [&](std::size_t) {
    try {
      for (std::size_t index = next++; index < jobs.size(); index = next++) results[index] = run_one(jobs[index]);
    } catch (...) {
      next = jobs.size();
      throw;
    }
  };
  try {
    parallel_for(std::min(most_workers_, jobs.size()), work_through);
  } catch (...) {
    const std::scoped_lock lock(mutex_);
    idle_.clear();  // what killed one worker may have killed these too
    throw;
  }
  return results;
}

}  // namespace lanefree::sumo
