#pragma once

#include <cstddef>
#include <string_view>

namespace tribodamage::materials {

/// Of every interval that a fit gives.
inline constexpr double fit_confidence = 0.95;

/// A value with its confidence interval. An end that the data do not bound is 0 or infinite.
struct Estimate {
  double value = 0;
  double lower = 0;
  double upper = 0;

  [[nodiscard]] Estimate times(double factor) const {
    return {.value = value * factor, .lower = lower * factor, .upper = upper * factor};
  }
};

Estimate exp_of(const Estimate& logarithm);

/// The half-width of the interval, in standard errors.
double student_factor(double degrees_of_freedom);

/// ln P(Z > z) for a standard normal Z, also far in the tail.
double log_normal_tail(double z);

/// Throws BadInput, as "too few data points: `purpose` needs at least 3 `things`".
void require_points(std::size_t given, std::size_t needed, std::string_view things, std::string_view purpose);

}  // namespace tribodamage::materials
