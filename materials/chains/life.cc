#include "materials/chains/life.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <utility>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/weibull.hpp>

#include "materials/base/math_policy.h"
#include "materials/base/search.h"

namespace tribodamage::materials {
namespace {

template <typename Distribution>
Life life_of(LifeFamily family, const Distribution& law) {
  const double least = family == LifeFamily::normal ? -std::numeric_limits<double>::infinity() : 0;
  return {.family = family,
          .mean = mean(law),
          .deviation = standard_deviation(law),
          .failed = [=](double x) { return x > least ? cdf(law, x) : 0; },
          .surviving = [=](double x) { return x > least ? cdf(complement(law, x)) : 1; },
          // Boost gives 0 at the origin, also where the density's limit is not.
          .density = [=](double x) { return x >= least ? pdf(law, x == 0 ? 1e-200 * mean(law) : x) : 0; },
          .quantile = [=](double probability) { return quantile(law, probability); }};
}

/// A cubic between each two rows, in Hermite's form.
class Curve {
 public:
  Curve(std::vector<double> x, std::vector<double> y, Interpolation interpolation)
      : x_(std::move(x)), y_(std::move(y)) {
    for (std::size_t i = 0; i + 1 < x_.size(); ++i) {
      slopes_.push_back({chord(i), chord(i)});
    }
    if (interpolation == Interpolation::linear) {
      return;
    }
    // Fritsch and Butland's harmonic mean of the chords, which cannot overshoot.
    for (std::size_t i = 1; i + 1 < x_.size(); ++i) {
      const double weight = (width(i - 1) + (2 * width(i))) / (3 * (width(i - 1) + width(i)));
      const bool flat = chord(i - 1) == 0 || chord(i) == 0;
      slopes_[i - 1][1] = slopes_[i][0] =
          flat ? 0 : 1 / ((weight / chord(i - 1)) + ((1 - weight) / chord(i)));
    }
  }

  [[nodiscard]] double value(double x) const {
    const auto [i, s] = place(x);
    return y_[i] +
           (width(i) * s *
            ((chord(i) * s * (3 - (2 * s))) + ((1 - s) * (((1 - s) * slopes_[i][0]) - (s * slopes_[i][1])))));
  }

  [[nodiscard]] double slope(double x) const {
    const auto [i, s] = place(x);
    return x < x_.front() || x > x_.back()
               ? 0
               : (6 * s * (1 - s) * chord(i)) + ((1 - s) * (1 - (3 * s)) * slopes_[i][0]) +
                     (s * ((3 * s) - 2) * slopes_[i][1]);
  }

  [[nodiscard]] double inverse(double y) const {
    return root_between([&](double x) { return value(x) - y; }, x_.front(), x_.back());
  }

  /// ∫ (x − centre)^power dy. Three Gauss points a row are exact up to the third power.
  [[nodiscard]] double moment(double centre, int power) const {
    const double offset = std::sqrt(0.15);
    double sum = 0;
    for (std::size_t i = 0; i < slopes_.size(); ++i) {
      for (const auto& [share, weight] : {std::pair{0.5 - offset, 5.0}, {0.5, 8.0}, {0.5 + offset, 5.0}}) {
        const double x = x_[i] + (share * width(i));
        sum += weight / 18 * width(i) * slope(x) * std::pow(x - centre, power);
      }
    }
    return sum;
  }

 private:
  [[nodiscard]] double width(std::size_t i) const { return x_[i + 1] - x_[i]; }
  [[nodiscard]] double chord(std::size_t i) const { return (y_[i + 1] - y_[i]) / width(i); }
  /// The row to the left, and the share of the way to the next.
  [[nodiscard]] std::pair<std::size_t, double> place(double x) const {
    const std::size_t i = std::upper_bound(x_.begin() + 1, x_.end() - 1, x) - x_.begin() - 1;
    return {i, std::clamp((x - x_[i]) / width(i), 0.0, 1.0)};
  }

  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<std::array<double, 2>> slopes_;  ///< at the two ends of each interval
};

}  // namespace

std::string_view name_of(LifeFamily family) {
  constexpr std::array names{"normal", "exponential", "gamma", "weibull", "lognormal", "tabulated"};
  return names.at(static_cast<std::size_t>(family));
}

Life normal_life(double mean, double deviation) {
  return life_of(LifeFamily::normal, boost::math::normal_distribution<double, MathPolicy>(mean, deviation));
}

Life gamma_life(double shape, double scale) {
  return life_of(LifeFamily::gamma, boost::math::gamma_distribution<double, MathPolicy>(shape, scale));
}

Life weibull_life(double shape, double scale) {
  Life life =
      life_of(LifeFamily::weibull, boost::math::weibull_distribution<double, MathPolicy>(shape, scale));
  // Far in the tail of a steep law, Boost multiplies a power that has overflowed by zero.
  life.density = [density = life.density, surviving = life.surviving](double x) {
    return surviving(x) > 0 ? density(x) : 0;
  };
  return life;
}

Life lognormal_life(double median, double log_deviation) {
  return life_of(LifeFamily::lognormal,
                 boost::math::lognormal_distribution<double, MathPolicy>(std::log(median), log_deviation));
}

Life life_with_moments(LifeFamily family, double mean, double deviation) {
  const double variation = deviation / mean;
  const double log_second_moment = std::log1p(variation * variation);  // of life / mean
  switch (family) {
    case LifeFamily::normal:
      return normal_life(mean, deviation);
    case LifeFamily::exponential: {
      Life life = gamma_life(1, mean);
      life.family = family;
      return life;
    }
    case LifeFamily::gamma:
      return gamma_life(1 / (variation * variation), deviation * variation);
    case LifeFamily::lognormal:
      return lognormal_life(mean * std::exp(-log_second_moment / 2), std::sqrt(log_second_moment));
    case LifeFamily::weibull: {
      const double inverse_shape = root_between(
          [&](double u) { return std::lgamma(1 + (2 * u)) - (2 * std::lgamma(1 + u)) - log_second_moment; },
          1e-4, 20);
      return weibull_life(1 / inverse_shape, mean / std::tgamma(1 + inverse_shape));
    }
    default:
      throw std::invalid_argument("two moments do not define a tabulated life");
  }
}

Life tabulated_life(std::vector<double> lives, std::vector<double> probabilities,
                    Interpolation interpolation) {
  const auto curve = std::make_shared<const Curve>(std::move(lives), std::move(probabilities), interpolation);
  const double mean = curve->moment(0, 1);
  return {.family = LifeFamily::tabulated,
          .mean = mean,
          .deviation = std::sqrt(curve->moment(mean, 2)),
          .failed = [curve](double x) { return std::min(curve->value(x), 1.0); },
          .surviving = [curve](double x) { return std::max(1 - curve->value(x), 0.0); },
          .density = [curve](double x) { return curve->slope(x); },
          .quantile = [curve](double probability) { return curve->inverse(probability); }};
}

}  // namespace tribodamage::materials
