#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace tribodamage::postproc {

/// The probability of failure against cycles, from rows that rise in both. It is 0 before the first row and
/// level after the last. Without rows the part never fails.
struct LifeCurve {
  std::vector<double> cycles;
  std::vector<double> probabilities;
  /// Past this cycle the part may have failed in a way that the rows do not show.
  double known_until = std::numeric_limits<double>::infinity();

  [[nodiscard]] double at(double cycle) const;
  /// Infinite if the part may never fail, and undefined if that is not known.
  [[nodiscard]] double mean() const;
};

/// The first of independent failures: 1 − Π (1 − F).
LifeCurve first_failure(const std::vector<LifeCurve>& ways);

/// The life of a part that is drawn from equally likely samples: the mean of their curves.
class LifeMixture {
 public:
  /// The bounds hold whatever the unknown curves are, and hold the sampling error with 95 % confidence.
  struct Quantile {
    double value = 0;  ///< undefined if it depends on an unknown curve
    double lower = 0;
    double upper = 0;
  };

  /// The curves must outlive it.
  explicit LifeMixture(std::vector<const LifeCurve*> samples);

  /// If no part fails where its curve is unknown, and if all do.
  [[nodiscard]] double at_least(double cycle) const;
  [[nodiscard]] double at_most(double cycle) const;
  [[nodiscard]] Quantile quantile(double probability) const;
  [[nodiscard]] double mean() const;
  /// The share of the parts that are known never to fail.
  [[nodiscard]] double endless_share() const;
  /// So many cycles at which to show it, rising; none if nothing fails.
  [[nodiscard]] std::vector<double> cycles_to_show(int count) const;

 private:
  using Curve = double (LifeMixture::*)(double) const;

  [[nodiscard]] double first_cycle_at(Curve curve, double probability) const;
  [[nodiscard]] double sampling_error(double cycle) const;

  std::vector<const LifeCurve*> samples_;
  double first_ = std::numeric_limits<double>::infinity();  ///< of the cycles above 0 at which it changes
  double last_ = 0;
};

}  // namespace tribodamage::postproc
