#include "materials/laws/mean_exponential.h"

namespace tribodamage::materials {
namespace {

/// The mean of exp(f) where f is linear.
double mean_exponential_between(double first, double second) {
  const double drop = std::abs(first - second);
  return std::exp(std::max(first, second)) * (drop > 0 ? -std::expm1(-drop) / drop : 1);
}

}  // namespace

double mean_exponential(const std::array<double, 3>& exponents) {
  const auto [first, middle, last] = exponents;

  const double slope = last - first;
  const double bend = 2 * (first + last) - 4 * middle;
  if (is_gentle(slope, bend)) {
    return std::exp(middle) * gentle_mean(slope, bend);
  }
  const double highest = std::max({first, middle, last});
  const double summit = bend < 0 && std::abs(slope) < -bend ? middle - slope * slope / (4 * bend) : highest;
  if (summit > highest + 0.5) {
    // The samples straddle a jump, and a parabola would invent a peak.
    return (mean_exponential_between(first, middle) + mean_exponential_between(middle, last)) / 2;
  }
  const int panels =
      1 + static_cast<int>(std::max((std::abs(slope) + std::abs(bend)) / 4, std::sqrt(std::abs(bend))));
  const double width = 1.0 / panels;
  double sum = 0;
  for (int panel = 0; panel < panels; ++panel) {
    const double s = (panel + 0.5) * width - 0.5;
    sum += std::exp(middle + s * (slope + s * bend)) *
           gentle_mean((slope + 2 * s * bend) * width, bend * width * width);
  }
  return sum * width;
}

}  // namespace tribodamage::materials
