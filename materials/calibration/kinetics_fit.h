#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "materials/calibration/statistics.h"
#include "materials/laws/kinetics.h"
#include "materials/laws/stress_measure.h"

namespace tribodamage::materials {

enum class TestWaveform : std::uint8_t { constant, sine, triangle, square };

/// A specimen under uniaxial stress, in SI.
struct RuptureTest {
  double stress = 0;  ///< the greatest in the cycle
  double ratio = 1;   ///< the least stress over the greatest
  double temperature = 0;
  double life = 0;
  bool run_out = false;
};

struct TestLoading {
  TestWaveform waveform = TestWaveform::constant;
  StressMeasure measure = StressMeasure::von_mises;  ///< it decides whether compression does damage
};

struct KineticsFit {
  Kinetics kinetics;  ///< with the ranges of the specimens that failed
  Estimate activation_energy;
  Estimate activation_volume;
  std::optional<Estimate> attempt_time;  ///< if it was free
  double log_deviation = 0;              ///< of ln(life) about the law
  std::vector<double> fitted_lives;
  /// The interval of a free τ₀, if it leaves out the given one.
  std::optional<Estimate> preferred_attempt_time;
  bool one_temperature = false;  ///< so that U rests on the given τ₀
};

/// Fits ln(life) = −ln(the rate's mean over a cycle). Without an `attempt_time`, τ₀ is fitted too.
/// Throws BadInput if the tests do not determine the constants, or contradict the law.
KineticsFit fit_kinetics(const std::vector<RuptureTest>& tests, const TestLoading& loading,
                         std::optional<double> attempt_time);

}  // namespace tribodamage::materials
