#pragma once

#include <functional>

#include "cases/cli/command/command_line.h"
#include "cases/input/case/case.h"
#include "postproc/summary/summary_json.h"
#include "solver/parallel/ranks.h"

namespace tribodamage::cases {

/// Loads the case's given fields, prints its warnings, and calls `work`. A BadInput that names a key gets
/// that key's place in the case file.
void work_on_case(Case& given, const solver::Ranks& ranks, const std::function<void()>& work);

/// The command `check`.
void check_case(const Case& given, const Options& options, const solver::Ranks& ranks);

/// The command `run`. `preview` is that of `require_memory_for`. Only the first rank gets the values.
postproc::SummaryValues run_case(const Case& given, const Options& options, const solver::Preview& preview,
                                 const solver::Ranks& ranks);

}  // namespace tribodamage::cases
