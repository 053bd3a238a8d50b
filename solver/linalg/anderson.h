#pragma once

#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// Anderson's acceleration of x ← G(x). For an affine G it converges as GMRES does, even where the plain
/// iteration diverges.
class Anderson {
 public:
  /// The next x, from G(x) and any linear measure of G(x) − x.
  [[nodiscard]] Vector next(const Vector& image, const Vector& residual);

 private:
  Matrix images_;
  Matrix residuals_;
};

}  // namespace tribodamage::solver
