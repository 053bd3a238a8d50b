#pragma once

#include <filesystem>

#include "postproc/folder/output_folder.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::postproc {

/// Stages report.html and the ParaView script, from a results.h5 that is complete and closed. They do not
/// depend on how the run got there, nor on what it cost. Throws WriteFailure.
void write_run_report(OutputFolder& folder, const std::filesystem::path& results,
                      const solver::Problem& problem, const solver::Summary& summary);

}  // namespace tribodamage::postproc
