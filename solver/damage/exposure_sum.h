#pragma once

#include <array>
#include <optional>

#include "materials/kinetics.h"

namespace tribodamage::solver {

/// The mean over [0, 1] of exp(f), where f is the parabola through three values at 0, ½ and 1.
/// The relative error is below 1e-5, however narrow the spike.
double mean_exponential(const std::array<double, 3>& exponents);

/// What one material point meets in a cycle, added up piece by piece.
class ExposureSum {
 public:
  struct Sample {
    double stress = 0;  ///< the measure that enters the rate
    double temperature = 0;
  };

  /// Without kinetics it keeps only the peaks.
  explicit ExposureSum(const std::optional<materials::Kinetics>& kinetics)
      : kinetics_(kinetics ? &*kinetics : nullptr) {}

  /// Samples at the start, the middle and the end of the duration.
  void add(double duration, const std::array<Sample, 3>& samples);
  void add(double duration, const Sample& steady) { add(duration, {steady, steady, steady}); }

  [[nodiscard]] double exposure() const { return exposure_; }
  /// The exposure that the same temperatures would give at zero stress.
  [[nodiscard]] double ageing() const { return ageing_; }
  /// d ln exposure / d ln stress.
  [[nodiscard]] double sensitivity() const { return exposure_ > 0 ? weighted_sensitivity_ / exposure_ : 0; }
  [[nodiscard]] const Sample& peak() const { return peak_; }

 private:
  const materials::Kinetics* kinetics_;
  double exposure_ = 0;
  double ageing_ = 0;
  double ageing_temperature_ = 0;  ///< the last one met, at which the rate is kept
  double ageing_rate_ = 0;
  double weighted_sensitivity_ = 0;
  Sample peak_;
};

}  // namespace tribodamage::solver
