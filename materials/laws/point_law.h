#pragma once

#include <array>
#include <limits>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "materials/laws/stress_measure.h"

namespace tribodamage::materials {

/// What a material point makes of the stress and the temperature that it meets in a cycle. A law is a RateLaw
/// or a HistoryLaw. Several threads call it at once, and it may throw BadInput.
class PointLaw {
 public:
  virtual ~PointLaw() = default;

  // For warnings and error estimates, at a peak of the stress measure.

  /// The stress from which the material fails at once.
  [[nodiscard]] virtual double athermal_stress() const { return std::numeric_limits<double>::infinity(); }
  /// d ln exposure / dT, in 1/K.
  [[nodiscard]] virtual double temperature_sensitivity(double /*stress*/, double /*temperature*/) const {
    return 0;
  }
  /// Whether an error in this stress would show in the life.
  [[nodiscard]] virtual bool feels_stress(double /*stress*/, double /*temperature*/) const { return true; }
};

/// A law without state that needs only a scalar invariant of the stress, the case's stress measure. That is
/// formed at the nodes, so no tensor is sampled and no history is stored.
class RateLaw : public PointLaw {
 public:
  /// The most points in one call of `add`.
  static constexpr int batch = 128;

  /// Arrays over some points, at the start, the middle and the end of a piece of the cycle.
  struct Samples {
    int count = 0;
    std::array<const double*, 3> stress{};
    std::array<const double*, 3> temperature{};
    bool is_isothermal = false;  ///< all those temperatures are the same
  };
  /// Arrays over the same points.
  struct Sums {
    double* exposure = nullptr;
    double* weighted_sensitivity = nullptr;  ///< exposure times d ln exposure / d ln stress
    double* peak_stress = nullptr;
    double* peak_temperature = nullptr;
    double* ageing = nullptr;  ///< the exposure at zero stress
  };
  /// The range of the peaks that a material's points have met.
  struct Span {
    double stress = 0;
    double coldest = std::numeric_limits<double>::infinity();
    double hottest = 0;
  };

  /// `key` is where the case file names the law, for messages.
  explicit RateLaw(std::string key) : key_(std::move(key)) {}

  /// In 1/s, positive and finite.
  [[nodiscard]] virtual double rate(double stress, double temperature) const = 0;
  /// Integrates the rate over a piece, with a parabola for its logarithm, and raises the peaks.
  virtual void add(double duration, const Samples& samples, const Sums& sums) const;
  /// Parabolas invent peaks beside a jump. Throws BadInput if the rate has one within the span.
  virtual void require_smooth(const Span& span) const;

  [[nodiscard]] double temperature_sensitivity(double stress, double temperature) const override;
  [[nodiscard]] bool feels_stress(double stress, double temperature) const override;

 private:
  /// The slope of ln r along a direction in (ln σ, ln T).
  [[nodiscard]] double log_slope(double stress, double temperature, double in_stress,
                                 double in_temperature) const;

  std::string key_;
};

/// Raises the peaks alone.
void raise_peaks(const RateLaw::Samples& samples, const RateLaw::Sums& sums);

/// A law of the whole history of the stress tensor, in the material's own frame. It may have state.
class HistoryLaw : public PointLaw {
 public:
  /// Values at its start, middle and end, between which they follow parabolas.
  struct Piece {
    double duration = 0;
    std::array<Stress, 3> stress{};
    std::array<double, 3> temperature{};
  };
  struct Response {
    double exposure = 0;
    double stress_sensitivity = 0;  ///< d ln exposure / d ln stress
    double ageing = 0;              ///< the exposure at zero stress
  };

  /// A size of each state variable, against which the error of a jump over cycles is measured.
  /// All of them start at zero.
  [[nodiscard]] virtual std::vector<double> state_scales() const { return {}; }
  /// To one cycle, or to one pass and the rest after it. `state` is a copy, to be taken from the start of
  /// that history to its end.
  [[nodiscard]] virtual Response respond(std::span<const Piece> history, std::span<double> state) const = 0;
};

}  // namespace tribodamage::materials
