#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>
#include <utility>

#include "solver/problem/summary.h"

namespace tribodamage::solver {

/// Counts a run's work and times its phases, from any thread. A phase within another is
/// taken out of the outer one. Phases on several threads add up to more than the time that passes.
class Meter {
 public:
  using Clock = std::chrono::steady_clock;

  void count(std::int64_t Cost::*counter, std::int64_t amount = 1) {
    const std::scoped_lock lock(mutex_);
    cost_.*counter += amount;
  }

  /// Calls `work`, and adds its time to the phase.
  template <typename Work>
  decltype(auto) time(const std::string& phase, Work&& work) {
    const Timer timer(*this, phase);
    return std::forward<Work>(work)();
  }

  [[nodiscard]] Cost cost() const {
    const std::scoped_lock lock(mutex_);
    Cost total = cost_;
    total.seconds = seconds_since(start_);
    return total;
  }

 private:
  class Timer {
   public:
    Timer(Meter& meter, const std::string& phase) : meter_(meter), total_(meter.total_of(phase)) {
      running() = this;
    }
    ~Timer() {
      const double seconds = seconds_since(start_);
      running() = outer_;
      const std::scoped_lock lock(meter_.mutex_);
      total_ += seconds;
      if (outer_ != nullptr) {
        outer_->total_ -= seconds;
      }
    }
    Timer(const Timer&) = delete;
    Timer& operator=(const Timer&) = delete;

   private:
    static Timer*& running() {
      thread_local Timer* timer = nullptr;
      return timer;
    }

    Meter& meter_;
    double& total_;
    Timer* outer_ = running();
    Clock::time_point start_ = Clock::now();
  };

  double& total_of(const std::string& phase) {
    const std::scoped_lock lock(mutex_);
    return cost_.phase_seconds[phase];
  }

  static double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  }

  mutable std::mutex mutex_;
  Cost cost_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace tribodamage::solver
