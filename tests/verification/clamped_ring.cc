#include "tests/verification/clamped_ring.h"

#include <array>
#include <cmath>
#include <numbers>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/tools/minima.hpp>

namespace tribodamage::solver::testing {

ClampedRing::ClampedRing(const materials::Material& material, double radius, double bore,
                         const std::vector<EllipticalTraction>& tractions)
    : material_(material), radius_(radius), half_width_(tractions.front().half_width) {
  // The coefficient of exp(ikθ) in σr − iτ on the rim.
  const auto load = [&](int k) {
    Complex sum;
    for (const EllipticalTraction& traction : tractions) {
      const double angle = traction.half_width / radius;
      const double size = k == 0 ? angle / 4 : boost::math::cyl_bessel_j(1, k * angle) / (2 * k);
      sum -=
          Complex(traction.pressure, traction.shear) * size * std::polar(1.0, -k * traction.centre / radius);
    }
    return sum;
  };
  // With Φ = Σ A(k) zᵏ and z² Ψ = Σ B(k) zᵏ, and ρ the bore's radius over the rim's:
  //   on the rim    (1 − k) A(k)    +             conj A(−k) − B(k) = load(k)
  //   on the bore   (1 − k) A(k) ρ² − κ ρ^(2−2k)  conj A(−k) − B(k) = 0
  // Those for k and −k give A(k) and conj A(−k).
  const double kappa = 3 - 4 * material.poissons_ratio;
  const double square = std::pow(bore / radius, 2);
  for (int k = 0; k < 100 * radius / half_width_; ++k) {
    const double small = std::pow(square, k);
    const double a = (1 - k) * (square - 1) * small;
    const double b = -(kappa * square + small);
    const double c = -(kappa * square * small + 1);
    const double d = (1 + k) * (square - 1);
    const Complex first = -load(k) * small;
    const Complex second = -std::conj(load(-k));
    const Complex up = (first * d - b * second) / (a * d - b * c);
    const Complex down = std::conj((a * second - c * first) / (a * d - b * c));
    rising_.push_back({up, (1.0 - k) * up + std::conj(down) - load(k)});
    if (k > 0 && small > 1e-30) {
      falling_.push_back({down, square * ((1.0 + k) * down - kappa * small * std::conj(up))});
    }
  }
}

materials::Stress ClampedRing::stress(double arc, double depth) const {
  const Complex z = std::polar(1 - depth / radius_, arc / radius_);
  Complex phi;
  Complex deviator;  // (σθ − σr) / 2 + iτ = z Φ′ + z² Ψ / |z|²
  const auto add = [&](const std::vector<Term>& terms, double k, Complex power, double step, Complex factor) {
    for (const Term& term : terms) {
      phi += term.phi * power;
      deviator += (k * term.phi + term.psi / std::norm(z)) * power;
      power *= factor;
      k += step;
    }
  };
  add(rising_, 0, 1, 1, z);
  add(falling_, -1, 1.0 / z, -1, 1.0 / z);
  const double mean = 2 * phi.real();
  return {mean + deviator.real(),
          mean - deviator.real(),
          2 * material_.poissons_ratio * mean,
          deviator.imag(),
          0,
          0};
}

double ClampedRing::exposure_per_turn(double depth, double speed, double temperature) const {
  const auto rate = [&](double arc) {
    return material_.kinetics->rate(materials::von_mises(stress(arc, depth)), temperature);
  };
  using Gauss = boost::math::quadrature::gauss<double, 20>;
  const double end = std::numbers::pi * radius_;
  const std::array breaks{-end, -3 * half_width_, -half_width_, 0.0, half_width_, 3 * half_width_, end};
  double exposure = 0;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    exposure += Gauss::integrate(rate, breaks[i - 1], breaks[i]) / speed;
  }
  return exposure;
}

double ClampedRing::greatest_exposure_per_turn(double speed, double temperature) const {
  const auto less = [&](double share) { return -exposure_per_turn(share * half_width_, speed, temperature); };
  return -boost::math::tools::brent_find_minima(less, 0.2, 1.2, 12).second;
}

}  // namespace tribodamage::solver::testing
