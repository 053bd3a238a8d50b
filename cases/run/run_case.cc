#include "cases/run/run_case.h"

#include <iostream>
#include <string_view>

#include "cases/cli/command/outcome.h"
#include "cases/cli/command/signals.h"
#include "cases/run/given_fields.h"
#include "cases/run/memory_check.h"
#include "cases/run/resume.h"
#include "materials/base/failure.h"
#include "postproc/summary/summary_table.h"
#include "postproc/text/printable.h"
#include "solver/simulation.h"

namespace tribodamage::cases {

void work_on_case(Case& given, const solver::Ranks& ranks, const std::function<void()>& work) {
  try {
    throw_if_stopped();
    load_given_fields(given);
    std::cerr << (ranks.is_first() ? postproc::warnings_text(given.warnings) : "");
    work();
  } catch (const BadInput& fault) {
    if (fault.key().empty()) {
      throw;
    }
    throw BadInput("", given.places.locate(fault.key(), fault.what()));
  }
}

void check_case(const Case& given, const Options& options, const solver::Ranks& ranks) {
  const solver::Preview preview = solver::check(given.problem, ranks);
  throw_if_stopped();
  if (options.out) {
    postproc::OutputFolder folder(*options.out, options.force);
    folder.write_text("summary.json", postproc::summary_json(given.problem, preview));
    folder.publish();
  }
  std::cerr << postproc::warnings_text(memory_warnings(preview, ranks));
  print_result(postproc::summary_table(given.problem, preview));
}

postproc::SummaryValues run_case(const Case& given, const Options& options, const solver::Preview& preview,
                                 const solver::Ranks& ranks) {
  std::string first_case = given.resolved;
  if (ranks.from_first(first_case); first_case != given.resolved) {
    throw BadInput("", "the ranks have read different cases. Give them one folder that all can see");
  }
  const solver::Placement placement{preview.is_iterative ? ranks : solver::Ranks(), preview.is_iterative};
  if (!ranks.is_first()) {
    if (preview.is_iterative) {
      follow_first_rank(given, placement);
    }
    return {};
  }
  if (ranks.count() > preview.ranks) {
    std::cerr << "the first rank solves this alone, by the direct solver, as " << preview.solver_reason
              << '\n';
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
    return postproc::summary_values(
        postproc::read_summary(postproc::read_finished_run(folder.path()).value()));
  }
  solver::Summary& summary = *solved;
  progress.clear();
  std::cerr << postproc::warnings_text(summary.warnings);
  summary.warnings.insert(summary.warnings.begin(), given.warnings.begin(), given.warnings.end());
  writer.finish(summary);
  print_result(postproc::summary_table(given.problem, summary));
  std::cerr << "results are in " << postproc::printable(folder.path().string()) << '\n';
  return postproc::summary_values(given.problem, summary);
}

}  // namespace tribodamage::cases
