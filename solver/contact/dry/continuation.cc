#include "solver/contact/dry/continuation.h"

namespace tribodamage::solver {
namespace {

std::optional<Tractions> by_active_set(const ContactEquations& equations, const Tractions& guess) {
  return guess.cross_shear.size() > 0 ? solve_planar_contact(equations, guess)
                                      : solve_contact(equations, guess.status);
}

/// With springs of `damping` times each point's own compliance.
std::optional<Tractions> proximal_step(ContactEquations equations, const Tractions& last, double damping) {
  const Eigen::Index m = equations.areas.size();
  Matrix compliance = *equations.compliance;
  const Vector springs = damping * compliance.diagonal().cwiseAbs();
  const Vector stretch = springs.cwiseProduct(last.stacked());
  compliance.diagonal() += springs;
  equations.compliance = &compliance;
  equations.free_gap -= stretch.tail(m);
  equations.free_slip += stretch.head(stretch.size() - m);
  return by_active_set(equations, last);
}

}  // namespace

std::optional<Tractions> solve_from(const ContactEquations& equations, const Tractions& guess) {
  // In sliding every shear follows its pressure, and then the plain method finds what there is.
  if (auto solved = by_active_set(equations, guess);
      solved || equations.slides || equations.compliance == nullptr) {
    return solved;
  }
  Tractions last = guess;
  double damping = 1;
  double tried_at = 0.5;
  for (int step = 0, iterations = 0; step < 200 && damping < 1e4; ++step) {
    auto next = proximal_step(equations, last, damping);
    if (!next) {
      damping *= 4;
      continue;
    }
    const double change = (next->stacked() - last.stacked()).lpNorm<Eigen::Infinity>();
    last = *std::move(next);
    last.iterations = iterations += last.iterations;
    if (damping * change <= 1e-7 * last.pressure.maxCoeff()) {
      return last;
    }
    if (damping < tried_at / 8) {
      tried_at = damping;
      if (auto solved = by_active_set(equations, last)) {
        solved->iterations += iterations;
        return solved;
      }
    }
    damping /= 2;
  }
  return std::nullopt;
}

}  // namespace tribodamage::solver
