#pragma once

#include <vector>

#include "solver/contact/dry/pair_operator.h"
#include "solver/contact/dry/quasi_newton.h"

namespace tribodamage::solver {

/// A learned compliance's guess, in place of the matrix of some ContactEquations.
class ApproximateCompliance {
 public:
  /// `start` are the tractions from which the first solve sets out.
  ApproximateCompliance(const Interface& interface, const QuasiNewtonMap& compliance,
                        const Coupling& coupling, Vector start)
      : interface_(interface), compliance_(compliance), coupling_(coupling), last_(std::move(start)) {}

  [[nodiscard]] Vector operator()(const Vector& tractions) const;
  [[nodiscard]] const Vector& own() const { return compliance_.half_space().own(); }
  /// The tractions if every point keeps its status, by GMRES from the last ones.
  [[nodiscard]] Tractions solve(const ContactEquations& equations,
                                const std::vector<ContactUnknown>& unknowns,
                                const std::vector<Status>& status);

 private:
  const Interface& interface_;
  const QuasiNewtonMap& compliance_;
  const Coupling& coupling_;
  Vector last_;
};

}  // namespace tribodamage::solver
