#pragma once

#include <memory>

#include "solver/contact/dry/pair_operator.h"
#include "solver/contact/dry/quasi_newton.h"

namespace tribodamage::solver {

/// One body's answer to a heat flux at the points.
struct HeatedSurface {
  std::shared_ptr<QuasiNewtonMap> resistance;  ///< null without heat
  QuasiNewtonMap::Exact expansion;             ///< empty unless it expands
};

/// The iterative solver: each value of a response is a solve of the bodies, on all ranks. They all do the
/// same work at the points, which is small.
class IteratedPair : public PairOperator {
 public:
  IteratedPair(const Interface& interface, std::shared_ptr<QuasiNewtonMap> compliance,
               std::array<HeatedSurface, 2> surfaces, double accuracy);

  [[nodiscard]] bool has_heat() const override { return surfaces_[upper].resistance != nullptr; }
  [[nodiscard]] bool expands() const override {
    return surfaces_[upper].expansion || surfaces_[lower].expansion;
  }
  [[nodiscard]] double resolution() const override { return accuracy_; }
  [[nodiscard]] Vector displacement(const Vector& tractions) const override {
    return compliance_->response(tractions, accuracy_);
  }
  [[nodiscard]] HeatSharing sharing(const HeatContact& contact) const override;
  [[nodiscard]] std::optional<Solution> solve(ContactEquations equations, const Coupling& coupling,
                                              const Tractions& guess) const override;

 private:
  using Sides = std::array<Vector, 2>;
  class ThermalExpansion;

  /// The fluxes of the released heat alone, and those that different bulk temperatures conduct.
  [[nodiscard]] Sides of_friction(const HeatContact& contact, const Vector& released, double accuracy) const;
  [[nodiscard]] Sides conducted(const HeatContact& contact) const;
  [[nodiscard]] Vector expansion(const Sides& flux, double accuracy) const;
  [[nodiscard]] std::optional<Tractions> press(const ContactEquations& equations, const Coupling& coupling,
                                               Tractions guess, double accuracy) const;

  const Interface& interface_;
  std::shared_ptr<QuasiNewtonMap> compliance_;
  std::array<HeatedSurface, 2> surfaces_;
  double accuracy_;

  // The last answers, from which the next set out.
  mutable Sides of_friction_;
  mutable Sides conducted_;
  mutable std::array<QuasiNewtonMap::Known, 2> expanded_;
  struct Gain {
    double value = 0;
    Vector released;
  };
  mutable std::optional<Gain> gain_;
};

}  // namespace tribodamage::solver
