#include "materials/calibration/statistics.h"

#include <cmath>
#include <numbers>

#include <boost/math/distributions/students_t.hpp>
#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/math_policy.h"

namespace tribodamage::materials {

Estimate exp_of(const Estimate& logarithm) {
  return {.value = std::exp(logarithm.value),
          .lower = std::exp(logarithm.lower),
          .upper = std::exp(logarithm.upper)};
}

double student_factor(double degrees_of_freedom) {
  return quantile(boost::math::students_t_distribution<double, MathPolicy>(degrees_of_freedom),
                  (1 + fit_confidence) / 2);
}

double log_normal_tail(double z) {
  if (z < 35) {
    return std::log(std::erfc(z / std::numbers::sqrt2) / 2);
  }
  // erfc is about to underflow: Mills's ratio, as a series.
  const double u = 1 / (z * z);
  return (-z * z / 2) - std::log(z * std::sqrt(2 * std::numbers::pi)) +
         std::log1p(-u * (1 - (3 * u * (1 - (5 * u)))));
}

void require_points(std::size_t given, std::size_t needed, std::string_view things,
                    std::string_view purpose) {
  if (given < needed) {
    throw BadInput(
        "", fmt::format("too few data points: {} needs at least {} {}, and the data have {}; add tests",
                        purpose, needed, things, given));
  }
}

}  // namespace tribodamage::materials
