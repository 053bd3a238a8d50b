#pragma once

#include <cstdint>
#include <span>

namespace tribodamage::materials {

/// The random number of steps that a chain would take if nothing absorbed it.
/// Every probability is accurate in relative terms, down to 10⁻²⁴⁰ at least.
class StepCount {
 public:
  static StepCount poisson(double mean);
  /// A whole number of trials. The chance of each comes with its complement, since either may be tiny.
  static StepCount binomial(double trials, double success, double failure);
  /// Pólya's flow: the negative binomial with variance mean·(1 + contagion·mean).
  static StepCount polya(double mean, double contagion);

  struct Tails {
    double reached = 0;   ///< P(count ≥ steps)
    double short_of = 0;  ///< P(count < steps)
  };
  [[nodiscard]] Tails tails(int steps) const;

  /// ln P(count < steps) of a Poisson or binomial count whose mean is far above `steps`, where that
  /// underflows.
  [[nodiscard]] double log_far_short_of(int steps) const;

  /// The distribution cut off at the last index: P(count = k) before it, and P(count ≥ k) there.
  void fill(std::span<double> probabilities) const;

 private:
  enum class Family : std::uint8_t { poisson, binomial, negative_binomial };

  StepCount(Family family, double mean, double size, double success, double failure);

  [[nodiscard]] double tail(int steps, bool reached) const;
  /// P(count = steps + 1) / P(count = steps).
  [[nodiscard]] double ratio(double steps) const;

  Family family_;
  double mean_;
  double size_;  ///< the trials, or 1 / contagion
  double success_;
  double failure_;
};

}  // namespace tribodamage::materials
