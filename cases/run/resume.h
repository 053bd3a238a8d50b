#pragma once

#include <optional>

#include "cases/cli/command/command_line.h"
#include "cases/input/case/case.h"
#include "postproc/folder/output_folder.h"
#include "postproc/result_writer.h"
#include "postproc/text/progress.h"

namespace tribodamage::cases {

/// Locks the folder of `run`. With --resume, what it holds is judged later.
postproc::OutputFolder open_run_folder(const Options& options);

/// Solves the case with checkpoints: from its start, or with --resume from what the folder holds. Gives
/// nothing if the folder holds these results already. Throws BadInput if it holds those of another case.
std::optional<solver::Summary> solve_or_resume(const Case& given, const Options& options,
                                               postproc::OutputFolder& folder, postproc::ResultWriter& writer,
                                               postproc::Progress& progress,
                                               const solver::Placement& placement);

/// What the ranks after the first do meanwhile.
void follow_first_rank(const Case& given, const solver::Placement& placement);

}  // namespace tribodamage::cases
