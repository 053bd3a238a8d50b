#pragma once

#include "solver/contact/dry/pair_operator.h"
#include "solver/heat/surface_operator.h"

namespace tribodamage::solver {

/// The direct solver: both bodies are reduced to dense matrices.
class DensePair : public PairOperator {
 public:
  DensePair(const Interface& interface, std::array<SurfaceOperator, 2> bodies);

  [[nodiscard]] bool has_heat() const override { return resistances_[upper].size() > 0; }
  [[nodiscard]] bool expands() const override { return expansion_.size() > 0; }
  [[nodiscard]] double resolution() const override { return 1e-7; }
  [[nodiscard]] Vector displacement(const Vector& tractions) const override {
    return compliance_ * tractions;
  }
  [[nodiscard]] HeatSharing sharing(const HeatContact& contact) const override {
    return sharing(contact, partition(contact));
  }
  [[nodiscard]] std::optional<Solution> solve(ContactEquations equations, const Coupling& coupling,
                                              const Tractions& guess) const override;

 private:
  [[nodiscard]] HeatPartition partition(const HeatContact& contact) const;
  [[nodiscard]] HeatSharing sharing(const HeatContact& contact, HeatPartition partition) const;

  const Interface& interface_;
  std::array<Matrix, 2> resistances_;
  Matrix compliance_;          ///< of the upper surface relative to the lower one
  Matrix rolling_compliance_;  ///< the same, with the rows of the tangents differenced downstream
  Matrix expansion_;           ///< the same, per flux into the upper and then the lower body
};

}  // namespace tribodamage::solver
