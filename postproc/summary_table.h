#pragma once

#include <string>
#include <vector>

#include "solver/problem.h"
#include "solver/summary.h"

// Text for people, safe to print on a terminal. Every line ends in a line feed.
namespace tribodamage::postproc {

/// A run's results, without its warnings.
std::string summary_table(const solver::Problem& problem, const solver::Summary& summary);

/// What `check` reports.
std::string summary_table(const solver::Problem& problem, const solver::Preview& preview);

/// "warning [code]: message" for each, meant for standard error. Empty if there are none.
std::string warnings_text(const std::vector<solver::Warning>& warnings);

}  // namespace tribodamage::postproc
