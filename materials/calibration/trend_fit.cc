#include "materials/calibration/trend_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "materials/base/failure.h"
#include "materials/base/search.h"

namespace tribodamage::materials {
namespace {

constexpr double least_exponent = 0.02;
constexpr double greatest_exponent = 20;
constexpr double farthest = 1000;  // times the last measurement

/// The first change of sign on the way from `start` to `end`, in steps of a thousandth of `span`, or of the
/// way gone.
std::optional<double> first_root(const Curve1d& function, double start, double end, double span) {
  const double sign = function(start);
  for (double time = start; time != end && sign != 0;) {
    const double step = std::max(1e-3 * std::max(span, std::abs(time - start)), 1e-12 * time);
    const double next = end > start ? std::min(time + step, end) : std::max(time - step, end);
    if (const double value = function(next); value == 0 || (value > 0) != (sign > 0)) {
      return root_between(function, time, next);
    }
    time = next;
  }
  return sign == 0 ? std::optional(start) : std::nullopt;
}

}  // namespace

Trend::Trend(const std::vector<double>& times, const std::vector<double>& values, TrendLaw law, int degree)
    : law_(law), coefficients_(law == TrendLaw::power ? 2 : degree + 1, 1.0) {
  const std::size_t constants = law == TrendLaw::power ? 3 : degree + 1;
  const std::string name =
      law == TrendLaw::power ? "a power law" : fmt::format("a polynomial of degree {}", degree);
  require_points(times.size(), constants + 1, "measurements", name);
  require_points(std::set(times.begin(), times.end()).size(), constants, "different times", name);
  if (std::ranges::min(values) == std::ranges::max(values)) {
    throw BadInput("", "the parameter never changes, so it has no trend; check the columns");
  }
  first_ = std::ranges::min(times);
  last_ = std::ranges::max(times);

  const auto regression_on = [&](std::size_t terms) {
    Rows design;
    for (const double time : times) {
      design.push_back(gradient(time));
      design.back().resize(terms);
    }
    return regress(design, values);
  };
  if (law == TrendLaw::power) {
    const auto squares = [&](double log_exponent) {
      exponent_ = std::exp(log_exponent);
      return regression_on(2).sum_of_squares();
    };
    exponent_ = std::exp(least_between(squares, std::log(least_exponent), std::log(greatest_exponent)).place);
    if (exponent_ < 1.001 * least_exponent || exponent_ > 0.999 * greatest_exponent) {
      throw BadInput("", fmt::format("no power law with an exponent from {} to {} fits these data; use --law "
                                     "polynomial",
                                     least_exponent, greatest_exponent));
    }
  }
  coefficients_ = regression_on(coefficients_.size()).coefficients;
  regression_ = regression_on(constants);
}

std::vector<double> Trend::gradient(double time) const {
  const double u = time / last_;
  if (law_ == TrendLaw::power) {
    const double power = std::pow(u, exponent_);
    return {1, power, u > 0 ? coefficients_[1] * power * std::log(u) : 0};
  }
  std::vector<double> powers{1};
  while (powers.size() < coefficients_.size()) {
    powers.push_back(powers.back() * u);
  }
  return powers;
}

std::vector<Estimate> Trend::coefficients(double time_unit) const {
  const double last = last_ / time_unit;
  std::vector<Estimate> estimates;
  estimates.reserve(coefficients_.size());
  for (std::size_t i = 0; i < coefficients_.size(); ++i) {
    estimates.push_back(regression_.around(coefficients_[i], i).times(std::pow(last, -1.0 * i)));
  }
  if (law_ == TrendLaw::power) {
    // a₁ = c / last^b is far from linear in b, and its logarithm is linear.
    const double c = coefficients_[1];
    const Estimate size = exp_of(regression_.around(std::log(std::abs(c)) - (exponent_ * std::log(last)),
                                                    {0, 1 / c, -std::log(last)}));
    estimates[1] = c > 0 ? size : Estimate{.value = -size.value, .lower = -size.upper, .upper = -size.lower};
  }
  return estimates;
}

std::optional<Estimate> Trend::exponent() const {
  return law_ == TrendLaw::power ? std::optional(regression_.around(exponent_, 2)) : std::nullopt;
}

double Trend::value_at(double time) const {
  return std::inner_product(coefficients_.begin(), coefficients_.end(), gradient(time).begin(), 0.0);
}

Estimate Trend::at(double time) const {
  return regression_.around(value_at(time), gradient(time));
}

std::optional<Estimate> Trend::time_to(double limit) const {
  const double span = last_ - first_;
  const auto time = first_root([&](double t) { return value_at(t) - limit; }, first_, farthest * last_, span);
  if (!time) {
    return std::nullopt;
  }
  const auto outside = [&](double t) {
    const Estimate band = at(t);
    return std::max(band.lower - limit, limit - band.upper);
  };
  if (outside(*time) >= 0) {  // the points lie on the law, to rounding
    return Estimate{.value = *time, .lower = *time, .upper = *time};
  }
  return Estimate{.value = *time,
                  .lower = first_root(outside, *time, 0, span).value_or(0),
                  .upper = first_root(outside, *time, farthest * last_, span)
                               .value_or(std::numeric_limits<double>::infinity())};
}

}  // namespace tribodamage::materials
