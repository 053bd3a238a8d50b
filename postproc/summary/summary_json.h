#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::postproc {

/// The text of a run's summary.json.
std::string summary_json(const solver::Problem& problem, const solver::Summary& summary);

/// What a run's summary holds for a program.
struct SummaryValues {
  std::map<std::string, double> numbers;  ///< the finite ones, by their dotted paths
  std::vector<std::string> warning_codes;
};

SummaryValues summary_values(const solver::Problem& problem, const solver::Summary& summary);
/// Of a run that had finished before.
SummaryValues summary_values(std::string_view stored_json);

/// The text of the summary.json of `check`.
std::string summary_json(const solver::Problem& problem, const solver::Preview& preview);

}  // namespace tribodamage::postproc
