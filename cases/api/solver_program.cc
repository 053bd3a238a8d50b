#include "cases/api/solver_program.h"

#include <optional>

#include "cases/cli/command/launch.h"
#include "cases/cli/command/outcome.h"
#include "cases/cli/command/signals.h"
#include "cases/cli/inspect/inspect.h"
#include "cases/run/memory_check.h"
#include "cases/run/on_ranks.h"
#include "cases/run/run_case.h"
#include "cases/sweep/checks.h"
#include "cases/sweep/run_sweep.h"
#include "solver/linalg/library_threads.h"

namespace tribodamage::cases {
namespace {

void dispatch(const Options& options, const solver::Ranks& ranks) {
  if (options.command == Command::print) {
    print_result(ranks.is_first() ? options.text : "");
    return;
  }
  if (options.command == Command::inspect) {
    inspect_with_vtk(options);
    return;
  }
  Case given = read_case(options.case_file, options.settings);
  if ((!ranks.is_alone() || are_checks_left_to_solver()) && ranks.is_first()) {
    check_sweep(given, options);  // the light program has not
  }
  if (options.command == Command::sweep) {
    run_sweep(given, options, solve_point);
    return;
  }
  work_on_case(given, ranks, [&] {
    if (options.command == Command::run) {
      run_case(given, options, require_memory_for(given.problem, ranks), ranks);
    } else if (ranks.is_first()) {
      check_case(given, options, ranks);
    }
  });
}

}  // namespace

int solver_program(int argc, const char* const* argv) {
  watch_stop_signals();
  const solver::SingleThreadedLibraries single_threaded;
  const auto work = [&](const solver::Ranks& ranks) { dispatch(parse_command_line(argc, argv), ranks); };
  std::optional<int> on_ranks;
  const int status = exit_status_of([&] {
    if (is_launched_on_ranks(argc, argv)) {
      on_ranks = exit_status_on_ranks(command_identity(argc, argv), work);
    } else {
      work({});
    }
  });
  return on_ranks.value_or(status);
}

}  // namespace tribodamage::cases
