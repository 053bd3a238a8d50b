#pragma once

#include "solver/problem/frame.h"

// The last check before numbers reach a file. A fault here is the program's: std::logic_error.
namespace tribodamage::postproc {

/// Whole rows of finite values, which fit 32-bit integers if they are to be stored so.
void validate(const solver::Array& array);

/// Cells of the right size on points that exist, and valid arrays with a row for each.
void validate(const solver::Grid& grid);

}  // namespace tribodamage::postproc
