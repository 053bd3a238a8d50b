#pragma once

#include <cstddef>
#include <vector>

#include "materials/calibration/statistics.h"

namespace tribodamage::materials {

using Rows = std::vector<std::vector<double>>;

/// y = Σ coefficient·x, with independent normal errors of one size.
struct Regression {
  std::vector<double> coefficients;
  std::vector<double> residuals;  ///< measured less fitted
  double deviation = 0;           ///< of the errors
  int degrees_of_freedom = 0;
  Rows spread;  ///< a row for each coefficient; times its transpose, it is their covariance

  [[nodiscard]] double sum_of_squares() const { return deviation * deviation * degrees_of_freedom; }
  /// `value`, with the interval of a quantity that has this gradient by the coefficients.
  [[nodiscard]] Estimate around(double value, const std::vector<double>& gradient) const;
  /// `value`, with the interval of one coefficient.
  [[nodiscard]] Estimate around(double value, std::size_t coefficient) const;
  [[nodiscard]] Estimate estimate(std::size_t i) const { return around(coefficients[i], i); }
};

/// Least squares, with a row of `design` for each point. A point that is `censored` is only known to lie
/// above its value, and the fit is then that of greatest likelihood (Tobin's model). There must be more
/// uncensored points than coefficients. Throws BadInput if they cannot tell the coefficients apart.
Regression regress(const Rows& design, const std::vector<double>& measured,
                   const std::vector<bool>& censored = {});

/// Whether neighbours are more alike than independent errors are, at about the 1 % level.
bool residuals_run_together(const std::vector<double>& residuals);

}  // namespace tribodamage::materials
