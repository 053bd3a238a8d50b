#include "cases/cli/command/signals.h"

#include <atomic>
#include <csignal>

#include "materials/base/failure.h"

namespace tribodamage::cases {
namespace {

std::atomic<bool> stop_requested{false};
static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler sets it");

void request_stop(int /*signal*/) {
  stop_requested = true;
}

void mask_stop_signals(int how) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(how, &signals, nullptr);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void hold_stop_signals() {
  mask_stop_signals(SIG_BLOCK);
}

void watch_stop_signals() {
  handle(SIGINT, request_stop);
  handle(SIGTERM, request_stop);
  handle(SIGPIPE, SIG_IGN);
  handle(SIGXFSZ, SIG_IGN);
  mask_stop_signals(SIG_UNBLOCK);
}

void throw_if_stopped() {
  if (stop_requested) {
    throw Interrupted();
  }
}

}  // namespace tribodamage::cases
