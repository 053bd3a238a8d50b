#include "tests/verification/half_plane.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/minima.hpp>

namespace tribodamage::solver::testing {
namespace {

using std::numbers::pi;

/// Gauss points crowded toward both ends, where the integrands have roots and logarithms.
double integral(const std::function<double(double)>& function, double begin, double end) {
  const auto stretched = [&](double s) {
    return function(std::lerp(begin, end, s * s * s * (10 - 15 * s + 6 * s * s))) * 30 *
           std::pow(s * (1 - s), 2);
  };
  return (end - begin) * boost::math::quadrature::gauss<double, 64>::integrate(stretched, 0.0, 1.0);
}

double greatest(const std::function<double(double)>& function, double begin, double end) {
  const auto inner =
      boost::math::tools::brent_find_minima([&](double x) { return -function(x); }, begin, end, 16);
  return std::max(-inner.second, function(begin));
}

/// e^x K₀(x), without overflow.
double scaled_bessel_k0(double x) {
  return x < 100 ? std::exp(x) * std::cyl_bessel_k(0, x) : std::sqrt(pi / (2 * x)) * (1 - 1 / (8 * x));
}

}  // namespace

HalfPlane::HalfPlane(const Problem& problem)
    : problem_(problem), material_(problem.bodies[1].material), friction_(problem.contact->friction({})) {
  const double load = problem.contact->normal_load({}) / problem.thickness;
  const double compliance =
      1 / problem.bodies[0].material.plane_strain_modulus() + 1 / material_.plane_strain_modulus();
  const double curvature = problem.bodies[0].shape.curvature() + problem.bodies[1].shape.curvature();
  half_width_ = std::sqrt(4 * load * compliance / (pi * curvature));
  peak_pressure_ = 2 * load / (pi * half_width_);
}

materials::Stress HalfPlane::stress(double x, double depth) const {
  x /= half_width_;
  const double z = depth / half_width_;
  const double s = 1 - x * x + z * z;
  const double root = std::max(std::hypot(s, 2 * x * z), 1e-300);
  const double m = std::sqrt((root + s) / 2);
  const double n = std::copysign(std::sqrt((root - s) / 2), x);
  const double ratio = (z * z + n * n) / root;
  const double pressed_xx = 2 * z - m * (1 + ratio);
  const double pressed_xz = -n * (m * m - z * z) / root;
  const double dragged_xx = n * (2 + (m * m - z * z) / root) - 2 * x;
  // Friction drags the surface to −x, and y is up where z is down.
  const double xx = peak_pressure_ * (pressed_xx - friction_ * dragged_xx);
  const double yy = peak_pressure_ * (-m * (1 - ratio) - friction_ * pressed_xz);
  const double xy = -peak_pressure_ * (pressed_xz - friction_ * pressed_xx);
  return {xx, yy, material_.poissons_ratio * (xx + yy), xy, 0, 0};
}

double HalfPlane::temperature_rise(double x, double depth) const {
  const double speed = problem_.motion.speed;
  const double wavenumber = speed * material_.heat_capacity() / (2 * material_.conductivity);
  const auto from_source_at = [&](double source) {
    const double distance = std::max(std::hypot(x - source, depth), 1e-30);
    const double flux =
        friction_ * speed * peak_pressure_ * std::sqrt(std::max(0.0, 1 - std::pow(source / half_width_, 2)));
    return flux * std::exp(wavenumber * (x - source - distance)) * scaled_bessel_k0(wavenumber * distance);
  };
  const double split = std::clamp(x, -half_width_, half_width_);
  return (integral(from_source_at, -half_width_, split) + integral(from_source_at, split, half_width_)) /
         (pi * material_.conductivity);
}

double HalfPlane::peak_temperature_rise() const {
  return greatest([&](double x) { return temperature_rise(x * half_width_, 0); }, -1, 1);
}

double HalfPlane::exposure_per_cycle(double depth) const {
  const materials::Kinetics& kinetics = *material_.kinetics;
  const auto rate = [&](double x) {
    return kinetics.rate(
        materials::equivalent_stress(problem_.damage.stress_measure, stress(x, depth)),
        problem_.ambient_temperature + (problem_.heat.enabled ? temperature_rise(x, depth) : 0));
  };
  const double end = problem_.bodies[1].shape.pass_length() / 2;
  const std::array breaks{-end, -half_width_, 0.0, half_width_, 2 * half_width_, end};
  double exposure = (problem_.motion.period - 2 * end / problem_.motion.speed) *
                    kinetics.rate(0, problem_.ambient_temperature);
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    exposure += integral(rate, breaks[i - 1], breaks[i]) / problem_.motion.speed;
  }
  return exposure;
}

double HalfPlane::hot_spot_life() const {
  return 1 / greatest([&](double depth) { return exposure_per_cycle(depth * half_width_); }, 0, 1.2);
}

}  // namespace tribodamage::solver::testing
