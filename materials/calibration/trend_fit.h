#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "materials/calibration/regression.h"

namespace tribodamage::materials {

enum class TrendLaw : std::uint8_t { polynomial, power };

/// Karimkhodjaev's trends of a wear parameter: y = Σ aᵢ·tⁱ, or y = a₀ + a₁·t^b.
class Trend {
 public:
  /// Times are not negative. The power law ignores `degree`. Throws BadInput if the points do not determine
  /// the law.
  Trend(const std::vector<double>& times, const std::vector<double>& values, TrendLaw law, int degree);

  /// a₀, a₁, …, with t counted in `time_unit`.
  [[nodiscard]] std::vector<Estimate> coefficients(double time_unit = 1) const;
  /// b, of the power law.
  [[nodiscard]] std::optional<Estimate> exponent() const;
  [[nodiscard]] double deviation() const { return regression_.deviation; }

  /// With the interval of the trend, not of one measurement.
  [[nodiscard]] Estimate at(double time) const;

  /// The first time, from the first measurement to 1,000 times the last, at which the trend meets `limit`.
  /// The interval is the stretch around it in which the trend's own interval holds the limit (Fieller's).
  [[nodiscard]] std::optional<Estimate> time_to(double limit) const;

 private:
  [[nodiscard]] double value_at(double time) const;
  /// The trend's derivatives by its constants, with time in units of `last_`.
  [[nodiscard]] std::vector<double> gradient(double time) const;

  TrendLaw law_;
  double first_ = 0;
  double last_ = 0;
  std::vector<double> coefficients_;  ///< for time in units of `last_`
  double exponent_ = 1;
  Regression regression_;
};

}  // namespace tribodamage::materials
