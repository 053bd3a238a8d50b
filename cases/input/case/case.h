#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "cases/input/sections/part_section.h"
#include "cases/input/toml/source_locations.h"
#include "solver/problem/problem.h"
#include "solver/problem/summary.h"

namespace tribodamage::cases {

struct Sweep;

struct Case {
  solver::Problem problem;
  std::vector<solver::Warning> warnings;
  /// The text of case.resolved.toml: every default filled in, and the rows of every table.
  std::string resolved;
  /// For a fault that the solver finds later.
  SourceLocations places;
  std::optional<FieldSource> fields;   ///< still to be read
  std::shared_ptr<const Sweep> sweep;  ///< if the file has one
};

/// Reads a case file, with the `--set` values applied in order. Throws BadInput, with a line for each fault.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& settings = {});

/// The same for what was read from `file`, without a [sweep].
Case case_of(Node root, const std::filesystem::path& file);

}  // namespace tribodamage::cases
