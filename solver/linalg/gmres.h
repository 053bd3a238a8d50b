#pragma once

#include <functional>

#include "solver/base/algebra.h"

namespace tribodamage::solver {

using LinearMap = std::function<Vector(const Vector&)>;

/// Arnoldi's orthonormal basis of a map's Krylov space, and the map within it.
class KrylovSpace {
 public:
  KrylovSpace(LinearMap map, const Vector& start, int most_steps);

  /// Applies the map once more.
  void extend();
  [[nodiscard]] int steps() const { return static_cast<int>(basis_.size()) - 1; }
  /// Hessenberg's matrix, which has one row more than there are steps.
  [[nodiscard]] auto projected() const { return projected_.topLeftCorner(steps() + 1, steps()); }
  [[nodiscard]] Vector combined(const Vector& weights) const;

 private:
  LinearMap map_;
  std::vector<Vector> basis_;
  Matrix projected_;
};

/// GMRES, for the small systems that every rank solves for itself. It ends when the residual's length is at
/// most `tolerance`. If `most_steps` do not get there, it gives NaN.
Vector solve_by_gmres(const LinearMap& map, const Vector& right, double tolerance, int most_steps);

}  // namespace tribodamage::solver
