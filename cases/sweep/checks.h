#pragma once

#include "cases/cli/command/command_line.h"
#include "cases/input/case/sweep.h"
#include "cases/sweep/journal.h"

// What can be refused of a sweep without the solver. Each function throws BadInput.
namespace tribodamage::cases {

/// The sweep of a case that is given to the command `sweep`.
const Sweep& sweep_of(const Case& given, const Options& options);

/// Whether earlier results in the folder may be replaced. Throws if they, or an earlier sweep's points, are
/// in the way.
bool may_replace_results(const Options& options, const Journal& journal);

/// For `sweep`: its points and its folder. For `check` of a case with a sweep: its points, with a line on
/// standard output.
void check_sweep(const Case& given, const Options& options);

}  // namespace tribodamage::cases
