#include "signal/sumo/pool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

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
  throw EnvironmentError(fmt::format("a SUMO worker died before its run was done: {}", cause_of_death(worker)));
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

JobResult receive_result(Child& worker) {
  const auto message = receive_message(worker.socket());
  if (!message) throw_died(worker);
  return decode_result(*message);
}

}  // namespace

Pool::Pool(int most_workers) : program_(worker_program()), most_workers_(most_workers) { grow_to(1); }

void Pool::grow_to(std::size_t count) {
  const std::size_t old = workers_.size();
  while (workers_.size() < count) workers_.push_back(std::make_unique<Child>(program_, std::vector<std::string>{}));
  for (std::size_t index = old; index < count; ++index) await_greeting(*workers_[index], program_);
}

std::vector<JobResult> Pool::run(const std::vector<Job>& jobs) {
  try {
    grow_to(std::min(most_workers_, jobs.size()));
    return deal_out(jobs);
  } catch (...) {
    workers_.clear();
    throw;
  }
}

std::vector<JobResult> Pool::deal_out(const std::vector<Job>& jobs) {
  std::vector<int> sockets(workers_.size(), -1);  // of the workers that have a job
  std::vector<std::size_t> job_of(workers_.size());
  std::size_t next = 0;
  const auto deal = [&](std::size_t worker) {
    sockets[worker] = next < jobs.size() ? workers_[worker]->socket() : -1;
    if (next == jobs.size()) return;
    job_of[worker] = next;
    if (!send_message(sockets[worker], encode(jobs[next++]))) throw_died(*workers_[worker]);
  };
  for (std::size_t worker = 0; worker < workers_.size(); ++worker) deal(worker);

  std::vector<JobResult> results(jobs.size());
  for (std::size_t done = 0; done < jobs.size(); ++done) {
    const std::size_t worker = wait_for_any(sockets);
    results[job_of[worker]] = receive_result(*workers_[worker]);
    deal(worker);
  }
  return results;
}

}  // namespace lanefree::sumo
