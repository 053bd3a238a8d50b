#pragma once

#include <cstddef>
#include <future>
#include <vector>

namespace tribodamage::solver {

/// Calls `task(i)` for each of a few tasks: side by side if there are threads for it.
/// An exception reaches the caller once all have ended.
template <typename Task>
void for_each_index(std::size_t count, int threads, const Task& task) {
  std::vector<std::future<void>> others;
  for (std::size_t i = 1; i < count; ++i) {
    others.push_back(
        std::async(threads > 1 ? std::launch::async : std::launch::deferred, [&task, i] { task(i); }));
  }
  task(0);
  for (std::future<void>& other : others) {
    other.get();
  }
}

}  // namespace tribodamage::solver
