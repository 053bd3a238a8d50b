#pragma once

#include <functional>

#include "cases/cli/command/command_line.h"
#include "cases/input/case/case.h"
#include "postproc/sweep/point.h"

namespace tribodamage::cases {

/// Runs one point, and adds the rows of its lives table. It is called in a worker process.
using PointSolver = std::function<solver::Summary(Case& point, postproc::LifeRows& lives)>;

/// The command `sweep`. A point that fails is reported in the results; only if all do, it throws.
void run_sweep(const Case& given, const Options& options, const PointSolver& solve);

/// The solver's. It keeps what the next point may reuse.
solver::Summary solve_point(Case& point, postproc::LifeRows& lives);

}  // namespace tribodamage::cases
