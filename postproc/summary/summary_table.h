#pragma once

#include <string>
#include <vector>

#include "postproc/pages/page.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

// Text for people, safe to print on a terminal. Every whole line ends in a line feed.
namespace tribodamage::postproc {

/// A run's results, without its warnings.
std::string summary_table(const solver::Problem& problem, const solver::Summary& summary);

/// The same for a page, without the cost.
std::vector<Page::Table> summary_tables(const solver::Problem& problem, const solver::Summary& summary);

/// Zero if the blocks of a duty differ in it.
double common_period(const solver::Problem& problem);
/// "7200 cycles (1 h)", without the time if the period is zero.
std::string cycles_and_time(double cycles, double period);
/// "at the surface", or "at a depth of 70 µm".
std::string at_depth(double depth);

/// What `check` reports.
std::string summary_table(const solver::Problem& problem, const solver::Preview& preview);

/// "warning [code]: message" for each, meant for standard error. Empty if there are none.
std::string warnings_text(const std::vector<solver::Warning>& warnings);

}  // namespace tribodamage::postproc
