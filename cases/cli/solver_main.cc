// tribodamage-solver, which the light program starts with its own arguments.

#include <iostream>
#include <string_view>

#include <malloc.h>

#include "cases/cli/command/command_line.h"
#include "cases/run/given_fields.h"
#include "cases/cli/inspect/inspect.h"
#include "cases/cli/command/launch.h"
#include "cases/run/memory_check.h"
#include "cases/run/on_ranks.h"
#include "cases/cli/command/outcome.h"
#include "cases/run/resume.h"
#include "cases/cli/command/signals.h"
#include "cases/run/solver_command.h"
#include "cases/input/case/case.h"
#include "cases/sweep/checks.h"
#include "cases/sweep/run_sweep.h"
#include "materials/base/failure.h"
#include "postproc/folder/output_folder.h"
#include "postproc/text/printable.h"
#include "postproc/text/progress.h"
#include "postproc/result_writer.h"
#include "postproc/summary/summary_json.h"
#include "postproc/summary/summary_table.h"
#include "solver/simulation.h"

namespace tribodamage::cases {
namespace {

void check(const Case& given, const Options& options, const solver::Ranks& ranks) {
  const solver::Preview preview = solver::preview(given.problem, ranks);
  throw_if_stopped();
  if (options.out) {
    postproc::OutputFolder folder(*options.out, options.force);
    folder.write_text("summary.json", postproc::summary_json(given.problem, preview));
    folder.publish();
  }
  std::cerr << postproc::warnings_text(memory_warnings(preview, ranks));
  print_result(postproc::summary_table(given.problem, preview));
}

void run(const Case& given, const Options& options, const solver::Ranks& ranks) {
  const solver::Preview preview = require_memory_for(given.problem, ranks);
  std::string first_case = given.resolved;
  if (ranks.from_first(first_case); first_case != given.resolved) {
    throw BadInput("", "the ranks have read different cases. Give them one folder that all can see");
  }
  const solver::Placement placement{preview.is_iterative ? ranks : solver::Ranks(), preview.is_iterative};
  if (!ranks.is_first()) {
    if (preview.is_iterative) {
      follow_first_rank(given, placement);
    }
    return;
  }
  if (ranks.count() > preview.ranks) {
    std::cerr << "the first rank solves this alone, by the direct form, as " << preview.solver_reason << '\n';
  }
  postproc::OutputFolder folder = open_run_folder(options);
  postproc::Progress progress;
  postproc::ResultWriter writer(
      folder, given.problem, given.resolved,
      [&](std::string_view activity, double fraction) {
        throw_if_stopped();
        progress.update(activity, fraction);
      },
      ranks);
  std::optional<solver::Summary> solved =
      solve_or_resume(given, options, folder, writer, progress, placement);
  if (!solved) {
    return;
  }
  solver::Summary& summary = *solved;
  progress.clear();
  std::cerr << postproc::warnings_text(summary.warnings);
  summary.warnings.insert(summary.warnings.begin(), given.warnings.begin(), given.warnings.end());
  writer.finish(summary);
  print_result(postproc::summary_table(given.problem, summary));
  std::cerr << "results are in " << postproc::printable(folder.path().string()) << '\n';
}

void dispatch(int argc, char** argv, const solver::Ranks& ranks) {
  const Options options = parse_command_line(argc, argv);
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

  try {
    throw_if_stopped();
    load_given_fields(given);
    std::cerr << (ranks.is_first() ? postproc::warnings_text(given.warnings) : "");
    if (options.command == Command::run) {
      run(given, options, ranks);
    } else if (ranks.is_first()) {
      check(given, options, ranks);
    }
  } catch (const BadInput& fault) {
    if (fault.key().empty()) {
      throw;
    }
    throw BadInput("", given.places.locate(fault.key(), fault.what()));
  }
}

int exit_status(int argc, char** argv) {
  std::optional<int> on_ranks;
  const int status = exit_status_of([&] {
    if (is_launched_on_ranks(argc, argv)) {
      on_ranks = exit_status_on_ranks(command_identity(argc, argv),
                                      [&](const solver::Ranks& ranks) { dispatch(argc, argv, ranks); });
    } else {
      dispatch(argc, argv, {});
    }
  });
  return on_ranks.value_or(status);
}

}  // namespace

void run_solver_command(int argc, char** argv) {
  dispatch(argc, argv, {});
}

}  // namespace tribodamage::cases

int main(int argc, char** argv) {
  // Every cycle needs the same large arrays again. Keeping them spares the kernel clearing their pages each
  // time.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  mallopt(M_ARENA_MAX, 1);  // the threads' own arenas would give their pages back
  tribodamage::cases::watch_stop_signals();
  return tribodamage::cases::exit_status(argc, argv);
}
