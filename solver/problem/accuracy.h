#pragma once

#include <algorithm>

#include "solver/problem/problem.h"

// The relative errors that the iterative solver allows itself.
namespace tribodamage::solver {

/// In tractions and heat fluxes, against the greatest.
inline double contact_accuracy(const Problem& problem) {
  return std::clamp(1e-3 * problem.run.tolerance, 1e-7, 1e-5);
}

/// In a body's fields. Those of a lone body may be uniform, and then noise must not decide where a peak is.
inline double field_accuracy(const Problem& problem) {
  return problem.contact ? contact_accuracy(problem) / 100 : 1e-11;
}

}  // namespace tribodamage::solver
