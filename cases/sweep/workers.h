#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <string>
#include <vector>

namespace tribodamage::cases {

/// Jobs that are done in forked processes, so that one that crashes takes no other with it.
struct Jobs {
  /// A worker keeps to one group for as long as it lasts.
  std::vector<std::deque<std::size_t>> groups;
  /// Called in a worker, which lives on from job to job. Returns one line.
  std::function<std::string(std::size_t job)> work;
  std::function<void(std::size_t job, const std::string& line)> on_answer;
  std::function<void(std::size_t job, const std::string& cause)> on_crash;
  /// Called often, and before any answer or crash. It stops the work by throwing.
  std::function<void()> on_waiting;
};

/// The caller must have only one thread. No worker outlives the call, or the process.
void do_in_workers(Jobs jobs, std::size_t workers);

}  // namespace tribodamage::cases
