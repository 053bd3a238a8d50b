#include "tests/verification/hertz_contact.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/minima.hpp>

namespace tribodamage::solver::testing {
namespace {

using std::numbers::pi;
using Normals = std::array<double, 3>;  // the stresses along x, y and the depth

template <typename Function>
double over_right_angle(const Function& function) {
  return boost::math::quadrature::gauss<double, 30>::integrate(function, 0.0, pi / 2);
}

/// Of a unit force at (x, y), on the axis.
Normals boussinesq(double x, double y, double depth, double poissons_ratio) {
  const double square = x * x + y * y;
  const double distance = std::sqrt(square + depth * depth);
  const double spread = (1 - 2 * poissons_ratio) / (2 * pi * distance * (distance + depth));
  const double direct = -3 * depth / (2 * pi * std::pow(distance, 5));
  const double radial = spread + direct * square;
  const double hoop = (1 - 2 * poissons_ratio) * depth / (2 * pi * std::pow(distance, 3)) - spread;
  return {std::lerp(hoop, radial, x * x / square), std::lerp(hoop, radial, y * y / square),
          direct * depth * depth};
}

/// For a unit peak pressure.
Normals axis_stress(const HertzContact& contact, double depth) {
  const double a = contact.semi_axes[0];
  const double b = contact.semi_axes[1];
  if (contact.is_line()) {
    const double root = std::hypot(a, depth);
    const double along = (2 * depth - (a * a + 2 * depth * depth) / root) / a;
    return {along, contact.poissons_ratio * (along - a / root), -a / root};
  }
  Normals stress{};
  for (int d = 0; d < 3; ++d) {
    // The ellipse at sin(rise) of the contact's size has cos(rise) of its pressure.
    stress[d] = 4 * a * b * over_right_angle([&](double rise) {
                  const double share = std::sin(rise);
                  return share * (1 - share * share) * over_right_angle([&](double angle) {
                           return boussinesq(a * share * std::cos(angle), b * share * std::sin(angle), depth,
                                             contact.poissons_ratio)[d];
                         });
                });
  }
  return stress;
}

}  // namespace

double HertzContact::minor() const {
  return is_line() ? semi_axes[0] : std::ranges::min(semi_axes);
}

double HertzContact::major() const {
  return std::ranges::max(semi_axes);
}

double HertzContact::load() const {
  return pi * peak_pressure * semi_axes[0] * (is_line() ? 0.5 : 2 * semi_axes[1] / 3);
}

std::array<double, 2> HertzContact::curvatures() const {
  const double strain = 4 * (1 - poissons_ratio * poissons_ratio) * peak_pressure / youngs_modulus;
  if (is_line()) {
    return {strain / semi_axes[0], 0};
  }
  const auto along = [&](double own, double other) {
    return strain * other / own * over_right_angle([&](double angle) {
             return std::pow(std::cos(angle), 2) / std::hypot(other * std::cos(angle), own * std::sin(angle));
           });
  };
  return {along(semi_axes[0], semi_axes[1]), along(semi_axes[1], semi_axes[0])};
}

double HertzContact::von_mises(double depth) const {
  const auto [x, y, z] = axis_stress(*this, depth);
  return peak_pressure * std::hypot(x - y, y - z, z - x) / std::numbers::sqrt2;
}

double HertzContact::peak_von_mises() const {
  const auto negated = [&](double share) { return -von_mises(share * minor()); };
  return -boost::math::tools::brent_find_minima(negated, 0.3, 1.0, 20).second;
}

}  // namespace tribodamage::solver::testing
