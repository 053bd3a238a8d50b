#pragma once

#include <array>
#include <csignal>
#include <cstdint>

#include <udunits2.h>

#include "postproc/hdf5/hdf5_errors.h"
#include "solver/linalg/library_threads.h"
#include "solver/linalg/petsc_session.h"

namespace tribodamage::cases {

/// UDUNITS prints nothing while this lives, and then has its earlier handler of messages again.
class QuietUnits {
 public:
  QuietUnits() : handler_(ut_set_error_message_handler(ut_ignore)) {}
  ~QuietUnits() { ut_set_error_message_handler(handler_); }
  QuietUnits(const QuietUnits&) = delete;
  QuietUnits& operator=(const QuietUnits&) = delete;

 private:
  ut_error_message_handler handler_;
};

/// Puts back what the libraries of a run change in the caller's process.
class HostState {
 public:
  HostState();
  ~HostState();
  HostState(const HostState&) = delete;
  HostState& operator=(const HostState&) = delete;

 private:
  /// METIS takes these while it orders, and gives them back without their flags and masks.
  static constexpr std::array metis_signals{SIGABRT, SIGTERM};

  std::array<struct sigaction, metis_signals.size()> actions_{};
  /// METIS seeds rand(), so that gets another state meanwhile, of the usual size.
  std::array<std::int32_t, 32> random_state_{};
  char* callers_random_state_;
  QuietUnits units_;
  postproc::Hdf5ErrorPrinting hdf5_;
  solver::SingleThreadedLibraries threads_;
  solver::PetscSession petsc_;
};

}  // namespace tribodamage::cases
