#pragma once

#include <functional>
#include <vector>

#include <Eigen/SparseCholesky>

#include "solver/contact/projection/mortar.h"

namespace tribodamage::solver {

/// What lies under an interface, roughly.
struct Medium {
  /// Of each component of a load, at a depth: (1 − ν²)·2/E for a pressure, and 1/k for a heat flux.
  std::function<Vector(double depth)> softness;
  double drift = 0;  ///< v/κ along x
  double decay = 0;  ///< 1/(κ Δt)
  Vector acts;       ///< 0 for each load that has no effect, and else 1. Empty if all act
};

/// A sparse likeness of a surface's response, which steers the iterations and is no part of their result.
///
/// A half-space answers a wave k with softness/√z, where z = k² + i·drift·kx + decay. Here
/// 1/√z = (2/π) ∫ dq / (z + q²) is summed over a few q, each of which is one sparse solve on the surface, and
/// stands for the depth 1/q. Loads hold all the points of one component, and then of the next.
class HalfSpace {
 public:
  HalfSpace(const Interface& interface, const Medium& medium);

  [[nodiscard]] Vector response(const Vector& loads) const;
  /// Nearly its inverse.
  [[nodiscard]] Vector loads_for(const Vector& response) const;
  /// About the diagonal of the response.
  [[nodiscard]] const Vector& own() const { return own_; }

 private:
  struct Term {
    double weight = 0;
    Vector softness;
    std::function<Vector(const Vector&)> solve;
  };

  /// Σ weight (z + q²)⁻¹, for one component. It takes each term's softness if `is_layered`.
  [[nodiscard]] Vector summed(const Vector& right, Eigen::Index component, bool is_layered) const;

  const SparseMatrix& mass_;
  Eigen::SimplicialLDLT<SparseMatrix> mass_factor_;
  SparseMatrix waves_;  ///< z, and the least q²
  Vector lumped_;
  Vector covered_;  ///< the share of each point's hat that faces the other body
  Vector acts_;
  Vector own_;
  std::vector<Term> terms_;  ///< from the surface down
};

}  // namespace tribodamage::solver
