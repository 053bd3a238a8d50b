#include "materials/chains/step_count.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

namespace tribodamage::materials {
namespace {

// Long double would cost several times as much, for digits that are then rounded away.
constexpr boost::math::policies::policy<boost::math::policies::promote_double<false>> in_double;

// Past this size the binomial and the negative binomial are Poisson's distribution, to rounding.
constexpr double poisson_limit = 1e22;
// Stands in for an infinite mean.
constexpr double greatest_mean = 1e200;
// Below this chance two steps underflow, and one is as likely as the mean, in every family.
constexpr double least_chance = 1e-200;

}  // namespace

StepCount::StepCount(Family family, double mean, double size, double success, double failure)
    : family_(family), mean_(mean), size_(size), success_(success), failure_(failure) {
  if (!(mean >= 0 && size >= 0)) {
    throw std::invalid_argument("a chain cannot advance by a negative or undefined amount");
  }
}

StepCount StepCount::poisson(double mean) {
  return {Family::poisson, std::min(mean, greatest_mean), 0, 0, 1};
}

StepCount StepCount::binomial(double trials, double success, double failure) {
  return trials > poisson_limit ? poisson(trials * success)
                                : StepCount(Family::binomial, trials * success, trials, success, failure);
}

StepCount StepCount::polya(double mean, double contagion) {
  if (!(contagion >= 0)) {
    throw std::invalid_argument("Pólya's contagion cannot be negative");
  }
  const double odds = std::min(contagion * mean, greatest_mean);
  if (contagion < 1 / poisson_limit || odds < least_chance) {
    return poisson(mean);
  }
  return {Family::negative_binomial, mean, 1 / contagion, odds / (1 + odds), 1 / (1 + odds)};
}

double StepCount::tail(int steps, bool reached) const {
  using boost::math::ibeta;
  using boost::math::ibetac;
  const double a = steps;
  if (family_ == Family::poisson) {
    return reached ? boost::math::gamma_p(a, mean_, in_double) : boost::math::gamma_q(a, mean_, in_double);
  }
  // P(count ≥ a) = I_success(a, b) = 1 − I_failure(b, a). The smaller chance has all its digits.
  // For a whole b Boost 1.74 sums powers of the rounded 1 − success, which near b = 10⁹ loses seven
  // digits or gives NaN. The next double avoids that path.
  const double exact = family_ == Family::binomial ? size_ - a + 1 : size_;
  const double b = exact == std::floor(exact) ? std::nextafter(exact, 2 * exact) : exact;
  if (success_ <= failure_) {
    return reached ? ibeta(a, b, success_, in_double) : ibetac(a, b, success_, in_double);
  }
  return reached ? ibetac(b, a, failure_, in_double) : ibeta(b, a, failure_, in_double);
}

StepCount::Tails StepCount::tails(int steps) const {
  if (steps <= 0) {
    return {1, 0};
  }
  // Boost 1.74 overflows in Γ(steps) on its way to this zero.
  const bool underflows = family_ == Family::poisson && steps > 100 && mean_ < 1e-4;
  if (mean_ == 0 || underflows || (family_ == Family::binomial && size_ < steps)) {
    return {0, 1};
  }
  // One evaluation serves both tails, unless its complement would lose digits.
  const bool reached_is_smaller = mean_ < steps;
  const double first = tail(steps, reached_is_smaller);
  const double second = first < 0.9 ? 1 - first : tail(steps, !reached_is_smaller);
  return reached_is_smaller ? Tails{first, second} : Tails{second, first};
}

double StepCount::ratio(double steps) const {
  if (family_ == Family::poisson) {
    return mean_ / (steps + 1);
  }
  if (family_ == Family::negative_binomial) {
    return success_ * (size_ + steps) / (steps + 1);
  }
  return steps < size_ ? (size_ - steps) / (steps + 1) * success_ / failure_ : 0;
}

double StepCount::log_far_short_of(int steps) const {
  if (family_ == Family::binomial && failure_ == 0) {
    return -std::numeric_limits<double>::infinity();
  }
  double log_last = family_ == Family::poisson ? -mean_ : size_ * std::log1p(-success_);
  double sum_over_last = 1;
  for (int k = 0; k + 1 < steps; ++k) {
    log_last += std::log(ratio(k));
    sum_over_last = 1 + sum_over_last / ratio(k);
  }
  return log_last + std::log(sum_over_last);
}

void StepCount::fill(std::span<double> probabilities) const {
  const int last = static_cast<int>(probabilities.size()) - 1;
  const Tails ends = tails(last);
  probabilities[last] = ends.reached;
  if (last == 0) {
    return;
  }
  // Outward from the likeliest count, so that nothing overflows; the tail then fixes the scale.
  const std::span<double> masses = probabilities.first(last);
  int mode = 0;
  while (mode + 1 < last && ratio(mode) > 1) {
    ++mode;
  }
  masses[mode] = 1;
  for (int k = mode; k > 0; --k) {
    masses[k - 1] = masses[k] / ratio(k - 1);
  }
  for (int k = mode; k + 1 < last; ++k) {
    masses[k + 1] = masses[k] * ratio(k);
  }
  const double scale = ends.short_of / std::accumulate(masses.begin(), masses.end(), 0.0);
  for (double& mass : masses) {
    mass *= scale;
  }
}

}  // namespace tribodamage::materials
