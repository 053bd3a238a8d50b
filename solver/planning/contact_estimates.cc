#include "solver/planning/contact_estimates.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace tribodamage::solver {
namespace {

using std::numbers::pi;

/// Where a rising function passes zero between two positive ends.
double root_of(const std::function<double(double)>& function, double low, double high) {
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = std::sqrt(low * high);
    (function(middle) < 0 ? low : high) = middle;
  }
  return high;
}

/// Johnson, Contact Mechanics, (4.26).
ContactEstimate ellipse(double force, double compliance, double curvature, double cross_curvature) {
  const auto [least, most] = std::minmax(curvature, cross_curvature);
  if (most < 1.001 * least) {
    const double radius = std::cbrt(0.75 * force * compliance / curvature);
    return {radius, 1.5 * force / radius / (pi * radius)};
  }
  const auto eccentricity = [](double ratio) { return std::sqrt(1 - 1 / (ratio * ratio)); };
  const auto k_less_e = [](double e) { return std::comp_ellint_1(e) - std::comp_ellint_2(e); };
  const double ratio = root_of(
      [&, wanted = most / least](double tried) {
        const double e = eccentricity(tried);
        return (tried * tried * std::comp_ellint_2(e) - std::comp_ellint_1(e)) / k_less_e(e) - wanted;
      },
      1.0001, 1e4);
  const double e = eccentricity(ratio);
  const double major = std::cbrt(3 * force * compliance * k_less_e(e) / (pi * e * e * least));
  const double pressure = 1.5 * force * ratio / (pi * major * major);
  return curvature > cross_curvature ? ContactEstimate{major / ratio, pressure, ratio}
                                     : ContactEstimate{major, pressure, 1 / ratio};
}

}  // namespace

ContactEstimate line_contact(double load, double compliance, double curvature) {
  const double half_width = std::sqrt(4 * load * compliance / (pi * curvature));
  return {half_width, 2 * load / (pi * half_width)};
}

ContactEstimate point_contact(double force, double compliance, double curvature, double cross_curvature,
                              double half_length) {
  ContactEstimate crowned;
  if (cross_curvature > 0) {
    crowned = ellipse(force, compliance, curvature, cross_curvature);
    if (crowned.elongation == 1 || crowned.elongation * crowned.half_width <= half_length) {
      return crowned;
    }
  }
  ContactEstimate strip =
      std::ranges::max(crowned, line_contact(force / (2 * half_length), compliance, curvature), {},
                       &ContactEstimate::half_width);
  strip.elongation = half_length / strip.half_width;
  return strip;
}

/// A gap of slope g′ carries E* ∫ g′ x dx / √(b² − x²) as a pad, and 2 E* ∫ g′ r² dr / √(b² − r²) as a pin.
double rounded_flat_half_width(double load, double compliance, double flat_half_width, double edge_radius,
                               bool is_pad) {
  const auto excess = [&](double beyond) {
    const double half_width = flat_half_width + beyond;
    const double first = std::asin(flat_half_width / half_width);
    constexpr int steps = 32;
    double sum = 0;
    for (int step = 0; step < steps; ++step) {
      const double x = half_width * std::sin(std::lerp(first, pi / 2, (step + 0.5) / steps));
      sum += (x - flat_half_width) / edge_radius * (is_pad ? x : 2 * x * x) * (pi / 2 - first) / steps;
    }
    return sum - load * compliance;
  };
  return flat_half_width + root_of(excess, 1e-9 * edge_radius, edge_radius);
}

}  // namespace tribodamage::solver
