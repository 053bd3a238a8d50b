#pragma once

#include <string>
#include <vector>

#include "solver/problem/frame.h"

// The contents of VTK's XML files. A grid must be valid.
namespace tribodamage::postproc {

/// Throws WriteFailure.
std::string vtu_file(const solver::Grid& grid);

/// Lists the .vtu files `sources`, which have the same arrays as `piece`.
std::string pvtu_file(const solver::Grid& piece, const std::vector<std::string>& sources);

}  // namespace tribodamage::postproc
