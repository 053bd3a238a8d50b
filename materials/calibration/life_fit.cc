#include "materials/calibration/life_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>

#include <boost/math/special_functions/gamma.hpp>

#include "materials/base/failure.h"
#include "materials/base/infinity.h"
#include "materials/base/math_policy.h"
#include "materials/base/search.h"

namespace tribodamage::materials {
namespace {

/// A location and the logarithm of a spread, both in units of the sample's own, so that 0 is a fair guess.
using Point = std::array<double, 2>;

/// The count, mean and variance of some numbers.
struct Moments {
  double count = 0;
  double mean = 0;
  double squares = 0;  ///< about the mean

  void add(double value) {
    const double change = value - mean;
    mean += change / ++count;
    squares += change * (value - mean);
  }
  [[nodiscard]] double deviation() const { return std::sqrt(squares / count); }
  [[nodiscard]] double normal_log_likelihood(double centre, double spread) const {
    return (-count * std::log(spread * std::sqrt(2 * std::numbers::pi))) -
           ((squares + (count * std::pow(mean - centre, 2))) / (2 * spread * spread));
  }
};

class Likelihood {
 public:
  Likelihood(const std::vector<LifeTest>& tests, LifeFamily family) : family_(family) {
    for (const LifeTest& test : tests) {
      all_logs_.push_back(std::log(test.life));
      all_.add(family == LifeFamily::normal ? test.life : all_logs_.back());
      if (test.run_out) {
        ++run_outs_[test.life];
      } else {
        lives_.add(test.life);
        logs_.add(all_logs_.back());
      }
    }
    require_points(static_cast<std::size_t>(lives_.count), 3, "failures", "a fit of the scatter");
    if (logs_.deviation() < 1e-4) {
      throw BadInput("",
                     "the failures do not scatter, so no distribution fits them; give the lives as measured");
    }
  }

  [[nodiscard]] double failures() const { return lives_.count; }

  /// One of LifeFit::parameters, from its coordinate.
  [[nodiscard]] double parameter(std::size_t index, double coordinate) const {
    if (index == 0) {
      const double location = all_.mean + (all_.deviation() * coordinate);
      return family_ == LifeFamily::normal ? location : std::exp(location);
    }
    const double spread = all_.deviation() * std::exp(coordinate);
    return family_ == LifeFamily::gamma     ? 1 / (spread * spread)
           : family_ == LifeFamily::weibull ? 1 / spread
                                            : spread;
  }

  [[nodiscard]] Life life(const Point& point) const {
    const double first = parameter(0, point[0]);
    const double second = parameter(1, point[1]);
    return family_ == LifeFamily::gamma       ? gamma_life(second, first / second)
           : family_ == LifeFamily::weibull   ? weibull_life(second, first)
           : family_ == LifeFamily::lognormal ? lognormal_life(first, second)
                                              : normal_life(first, second);
  }

  /// The least of −ln(likelihood) over the other coordinate.
  [[nodiscard]] Minimum profile(std::size_t index, double coordinate, double guess) const {
    if (family_ == LifeFamily::weibull && index == 1) {
      // For a given shape, scale^shape = Σ life^shape / failures.
      const double shape = parameter(1, coordinate);
      const double top = std::ranges::max(all_logs_);
      const double log_scale = top + (std::log(sum_of_powers(top, shape) / failures()) / shape);
      const double location = (log_scale - all_.mean) / all_.deviation();
      return {.place = location, .value = -at({location, coordinate})};
    }
    return least_near(
        [&](double other) {
          return -at(index == 0 ? Point{coordinate, other} : Point{other, coordinate});
        },
        guess, 0.3);
  }

  [[nodiscard]] Point greatest() const {
    const double spread = least_near([&](double at) { return profile(1, at, 0).value; }, 0, 0.3).place;
    return {profile(1, spread, 0).place, spread};
  }

  [[nodiscard]] double at(const Point& point) const {
    const double first = parameter(0, point[0]);
    const double second = parameter(1, point[1]);
    if (!std::isfinite(first) || !std::isnormal(second)) {
      return -infinity;
    }
    switch (family_) {
      case LifeFamily::gamma:
        return of_gamma(first, second);
      case LifeFamily::weibull:
        return (failures() * (std::log(second) + (second * (logs_.mean - std::log(first))) - logs_.mean)) -
               sum_of_powers(std::log(first), second);
      case LifeFamily::lognormal:
        return logs_.normal_log_likelihood(std::log(first), second) - (failures() * logs_.mean) +
               over_run_outs([&](double life) { return log_normal_tail(std::log(life / first) / second); });
      default:
        return lives_.normal_log_likelihood(first, second) +
               over_run_outs([&](double life) { return log_normal_tail((life - first) / second); });
    }
  }

 private:
  template <typename LogSurvival>
  [[nodiscard]] double over_run_outs(const LogSurvival& log_survival) const {
    double sum = 0;
    for (const auto& [life, count] : run_outs_) {
      sum += count * log_survival(life);
    }
    return sum;
  }

  /// Σ (life / scale)^shape over all the tests.
  [[nodiscard]] double sum_of_powers(double log_scale, double shape) const {
    double sum = 0;
    for (const double log_life : all_logs_) {
      sum += std::exp(shape * (log_life - log_scale));
    }
    return sum;
  }

  [[nodiscard]] double of_gamma(double mean, double shape) const {
    const double scale = mean / shape;
    if (shape > 1e10 || !std::isnormal(scale)) {
      return -infinity;  // far from any sample that scatters, and beyond Boost's series
    }
    return (failures() * ((shape * (logs_.mean - std::log(scale))) - logs_.mean - (lives_.mean / scale) -
                          std::lgamma(shape))) +
           over_run_outs([&](double life) {
             return std::log(boost::math::gamma_q(shape, std::min(life / scale, 1e100), MathPolicy()));
           });
  }

  LifeFamily family_;
  Moments lives_;  ///< of the failures
  Moments logs_;   ///< of the failures
  Moments all_;    ///< of every life, or of its logarithm
  std::vector<double> all_logs_;
  std::map<double, int> run_outs_;
};

/// Where the profile has risen to `level`, on one side of the best point. Infinite if it never does.
double interval_end(const Likelihood& likelihood, const Point& best, std::size_t index, double level,
                    double side) {
  double guess = best[1 - index];
  const auto excess = [&](double coordinate) {
    return std::min(likelihood.profile(index, coordinate, guess).value - level, 1e3);
  };
  double inside = best[index];
  double step = side / std::sqrt(likelihood.failures());
  for (int taken = 0; taken < 25; ++taken, step *= 1.5) {
    if (excess(inside + step) > 0) {
      return root_between(excess, inside, inside + step);
    }
    inside += step;
    guess = likelihood.profile(index, inside, guess).place;
  }
  return side * infinity;
}

}  // namespace

LifeFit fit_life(const std::vector<LifeTest>& tests, LifeFamily family) {
  const Likelihood likelihood(tests, family);
  const Point best = likelihood.greatest();
  LifeFit fit{.life = likelihood.life(best), .log_likelihood = likelihood.at(best)};
  // The drop that gives Student's interval for a normal mean. It tends to χ²/2, and is wider for few
  // failures.
  const double n = likelihood.failures();
  const double level =
      -fit.log_likelihood + (n / 2 * std::log1p(std::pow(student_factor(n - 1), 2) / (n - 1)));
  for (std::size_t i = 0; i < 2; ++i) {
    const double one = likelihood.parameter(i, interval_end(likelihood, best, i, level, -1));
    const double other = likelihood.parameter(i, interval_end(likelihood, best, i, level, 1));
    fit.parameters.at(i) = {.value = likelihood.parameter(i, best.at(i)),
                            .lower = std::min(one, other),
                            .upper = std::max(one, other)};
  }
  return fit;
}

Life likeliest_life(const std::vector<LifeTest>& tests, LifeFamily family) {
  const Likelihood likelihood(tests, family);
  return likelihood.life(likelihood.greatest());
}

}  // namespace tribodamage::materials
