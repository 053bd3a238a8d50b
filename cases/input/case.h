#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cases/input/part_section.h"
#include "cases/input/places.h"
#include "solver/problem.h"
#include "solver/summary.h"

namespace tribodamage::cases {

struct Case {
  solver::Problem problem;
  std::vector<solver::Warning> warnings;
  /// The text of case.resolved.toml: every default filled in, and the rows of every table.
  std::string resolved;
  /// For a fault that the solver finds later.
  Places places;
  std::optional<FieldSource> fields;  ///< still to be read
};

/// Reads a case file, with the `--set` values applied in order. Throws BadInput, with a line for each fault.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& settings = {});

}  // namespace tribodamage::cases
