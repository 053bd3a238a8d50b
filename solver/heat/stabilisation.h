#pragma once

#include <cmath>

namespace tribodamage::solver {

/// The conductivity to add to a quadratic cell's bubble, over k, so that in one dimension the
/// vertex values are exact at the cell Péclet number v h / (2κ): Pe / (3 (coth Pe − 1/Pe)) − 1.
inline double bubble_conductivity(double peclet) {
  if (peclet < 0.01) {
    return peclet * peclet / 15;
  }
  return peclet / (3 * (1 / std::tanh(peclet) - 1 / peclet)) - 1;
}

}  // namespace tribodamage::solver
