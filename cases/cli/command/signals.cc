#include "cases/cli/command/signals.h"

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "materials/base/failure.h"

namespace tribodamage::cases {

// The signals stay blocked, and one thread waits for them. No handler ever runs, so neither does the one that
// METIS puts in place while it orders a matrix, which would jump out of whatever thread it met.
namespace {

/// For the present step to end, and its checkpoint to be written.
constexpr std::chrono::seconds patience(4);

std::atomic<bool> stop_requested{false};

sigset_t stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

int next_stop_signal() {
  const sigset_t signals = stop_signals();
  int signal = 0;
  sigwait(&signals, &signal);
  return signal;
}

}  // namespace

void hold_stop_signals() {
  const sigset_t signals = stop_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

void watch_stop_signals() {
  hold_stop_signals();
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const sigset_t signals = stop_signals();
  const timespec no_wait{};
  stop_requested = sigtimedwait(&signals, nullptr, &no_wait) > 0;
  std::thread([] {
    if (!stop_requested) {
      next_stop_signal();
      stop_requested = true;
    }
    std::this_thread::sleep_for(patience);
    // The results folder is whole at every moment, so this loses only the work since the last checkpoint.
    std::fputs("\ninterrupted\n", stderr);
    std::_Exit(130);
  }).detach();
}

void die_of_stop_signals() {
  hold_stop_signals();
  std::thread([] {
    const int signal = next_stop_signal();
    const sigset_t signals = stop_signals();
    std::signal(signal, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    std::raise(signal);
  }).detach();
}

void throw_if_stopped() {
  if (stop_requested) {
    throw Interrupted();
  }
}

}  // namespace tribodamage::cases
