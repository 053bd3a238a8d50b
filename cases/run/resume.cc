#include "cases/run/resume.h"

#include <algorithm>
#include <functional>
#include <iostream>

#include <fmt/format.h>

#include "cases/cli/command/signals.h"
#include "cases/run/case_changes.h"
#include "cases/run/replay.h"
#include "materials/base/failure.h"
#include "postproc/folder/result_files.h"
#include "postproc/hdf5/piece_writer.h"
#include "postproc/text/printable.h"

namespace tribodamage::cases {
namespace {

namespace fs = std::filesystem;
using postproc::StoredRun;

/// A line for each reason why the case cannot go on from a stored run.
std::vector<std::string> obstacles(const Case& given, const postproc::InputChecksums& inputs,
                                   const StoredRun& run) {
  std::vector<std::string> lines = case_changes(given, inputs, run);
  const double cycles = stored_cycles(run);
  if (run.is_finished ? given.problem.run.cycles < cycles : given.problem.run.cycles != cycles) {
    lines.push_back(given.places.locate(
        "run.cycles",
        fmt::format(fmt::runtime(
                        run.is_finished
                            ? "the run to resume has had {:.15g} already, and can only be extended"
                            : "the run to resume is on its way to {:.15g}; finish those, and then extend it"),
                    cycles)));
  }
  return lines;
}

/// The unfinished run, or else the finished one. An extension that cannot be finished may be given up for one
/// of another length.
std::optional<StoredRun> run_to_resume(const Case& given, const postproc::InputChecksums& inputs,
                                       const fs::path& folder) {
  std::optional<StoredRun> run = postproc::read_unfinished_run(folder);
  if (!run) {
    run = postproc::read_finished_run(folder);
  }
  if (!run) {
    return std::nullopt;
  }
  const std::vector<std::string> lines = obstacles(given, inputs, *run);
  if (lines.empty()) {
    return run;
  }
  run = run->is_finished ? std::nullopt : postproc::read_finished_run(folder);
  if (run && obstacles(given, inputs, *run).empty() && given.problem.run.cycles > stored_cycles(*run)) {
    return run;
  }
  throw BadInput("",
                 fmt::format("{}\n--resume needs the case that '{}' was started with. Undo the change, start "
                             "again with --force in place of --resume, or choose another folder with --out.",
                             fmt::join(lines, "\n"), folder.string()));
}

std::string starting_point(const std::optional<StoredRun>& run) {
  if (!run || run->checkpoint.empty()) {
    return "there is no checkpoint yet, so the run starts from cycle 0";
  }
  const auto cycles = std::ranges::find(run->history, "cycle", &solver::Array::name);
  return cycles == run->history.end() || cycles->values.empty()
             ? "resuming from a checkpoint on the coarse mesh"
             : fmt::format("resuming from cycle {:.6g}", cycles->values.back());
}

using Note = std::function<void(std::string_view)>;

/// Gives a run of another version a checkpoint, if it can. Otherwise it returns why not.
std::optional<std::string> adopt(const Case& given, const Options& options,
                                 const solver::Placement& placement, postproc::ResultWriter& writer,
                                 const Note& note, StoredRun& run) {
  if (!run.is_finished) {
    return "another version of the program wrote the checkpoint";
  }
  const double cycles = stored_cycles(run);
  note(fmt::format(
      "results.h5 has no checkpoint that this version can use, so its {:.15g} cycles are solved again",
      cycles));
  const auto listener = [&](std::string_view activity, double fraction) {
    writer.on_progress(activity, fraction);
  };
  const Agreement agreement = rebuild_checkpoint(given, cycles, options.threads, placement, listener, run);
  if (!agreement.mismatch.empty()) {
    return agreement.mismatch;
  }
  note(fmt::format("they end within {:.2g} % of the stored results", 100 * agreement.difference));
  return std::nullopt;
}

/// The first rank tells the others whether there is anything to solve.
bool ranks_go_on(const solver::Placement& placement, bool goes_on) {
  return placement.ranks.any(goes_on);
}

}  // namespace

postproc::OutputFolder open_run_folder(const Options& options) {
  if (options.resume) {
    return {options.out.value(), postproc::OutputFolder::ToResume()};
  }
  return {options.out.value(), options.force};
}

std::optional<solver::Summary> solve_or_resume(const Case& given, const Options& options,
                                               postproc::OutputFolder& folder, postproc::ResultWriter& writer,
                                               postproc::Progress& progress,
                                               const solver::Placement& placement) {
  const auto note = [&progress](std::string_view text) {
    progress.clear();
    std::cerr << postproc::printable(text) << '\n';
  };
  const postproc::InputChecksums inputs = input_checksums(given);
  std::optional<StoredRun> earlier =
      options.resume ? run_to_resume(given, inputs, folder.path()) : std::nullopt;
  if (options.resume && !earlier) {
    if (!options.force) {
      folder.refuse_earlier_results();
    }
    folder.discard_checkpoint();
  }
  if (earlier && earlier->is_finished) {
    const double cycles = stored_cycles(*earlier);
    if (std::error_code ignored;
        cycles == given.problem.run.cycles && fs::exists(folder.path() / postproc::summary_file, ignored)) {
      folder.discard_checkpoint();  // a kill may have come while it was being removed
      note(fmt::format("the run in {} has finished already. To extend it, raise run.cycles",
                       folder.path().string()));
      ranks_go_on(placement, false);
      return std::nullopt;
    }
  }
  const auto on_restart = [note](std::string_view reason) {
    note(fmt::format("{}, so the run starts again from cycle 0", reason));
  };
  postproc::CheckpointSettings settings{inputs, options.checkpoint_seconds, on_restart,
                                        earlier && earlier->is_replacement};
  const std::optional<std::string> obstacle = earlier && earlier->is_of_other_version
                                                  ? adopt(given, options, placement, writer, note, *earlier)
                                                  : std::nullopt;
  if (obstacle) {
    on_restart(*obstacle);
    note("what the folder holds stays as it is until the run has finished");
    if (earlier->is_finished) {
      folder.discard_checkpoint();  // that of an extension which is given up
    }
    earlier.reset();
    settings.is_replacement = true;
  }
  writer.keep_checkpoints(std::move(settings), earlier ? &*earlier : nullptr);
  if (options.resume && !obstacle) {
    note(starting_point(earlier));
  }
  ranks_go_on(placement, true);
  try {
    return solver::simulate(given.problem, writer, options.threads,
                            earlier ? std::move(earlier->checkpoint) : std::vector<solver::Array>(),
                            placement);
  } catch (const Interrupted&) {
    note("to continue, give the same command with --resume");
    throw;
  }
}

void follow_first_rank(const Case& given, const solver::Placement& placement) {
  if (ranks_go_on(placement, false)) {
    postproc::PieceWriter writer(placement.ranks, throw_if_stopped);
    solver::simulate(given.problem, writer, 1, {}, placement);
  }
}

}  // namespace tribodamage::cases
