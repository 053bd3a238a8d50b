#pragma once

#include <string>

#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::postproc {

/// The text of a run's summary.json.
std::string summary_json(const solver::Problem& problem, const solver::Summary& summary);

/// The text of the summary.json of `check`.
std::string summary_json(const solver::Problem& problem, const solver::Preview& preview);

}  // namespace tribodamage::postproc
