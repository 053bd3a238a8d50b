#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace tribodamage::materials {

enum class ChainKind : std::uint8_t { poisson, bernoulli };

/// Pisarenko's chain of K states: it moves up one state at a time, and the last absorbs.
/// Over an exposure E it takes (K − 1)·E steps on average, were it not absorbed.
class DamageChain {
 public:
  /// `initial` holds the K probabilities at the start.
  DamageChain(ChainKind kind, std::vector<double> initial);

  [[nodiscard]] ChainKind kind() const { return kind_; }
  [[nodiscard]] int states() const { return static_cast<int>(initial_.size()); }
  [[nodiscard]] const std::vector<double>& initial() const { return initial_; }

  /// Advances `state` by an exposure spread evenly over a number of cycles, in one step.
  /// Only the Bernoulli chain needs `cycles`, which must then be whole.
  void advance(std::span<double> state, double exposure, double cycles) const;

  /// The probability of the last state after that exposure, from the initial state.
  [[nodiscard]] double failure_probability(double exposure, double cycles) const;
  /// ln(1 − failure probability), accurate at both ends.
  [[nodiscard]] double log_survival(double exposure, double cycles) const;

  /// The mean exposure that takes `state` to failure: the steps left / (K − 1).
  [[nodiscard]] static double mean_exposure_left(std::span<const double> state);
  /// Mean steps taken / (K − 1), counted from the first state.
  [[nodiscard]] static double damage(std::span<const double> state);

 private:
  ChainKind kind_;
  std::vector<double> initial_;
};

}  // namespace tribodamage::materials
