#include "solver/damage/exposure_sum.h"

#include <algorithm>
#include <cmath>

#include "mesh/quadratic_cell.h"

namespace tribodamage::solver {
namespace {

/// The mean of exp(f) where f is linear.
double mean_exponential_between(double first, double second) {
  const double drop = std::abs(first - second);
  return std::exp(std::max(first, second)) * (drop > 0 ? -std::expm1(-drop) / drop : 1);
}

}  // namespace

double mean_exponential(const std::array<double, 3>& exponents) {
  const auto [first, middle, last] = exponents;

  // f(s) = middle + slope·s + bend·s², for s from −½ to ½.
  const double slope = last - first;
  const double bend = 2 * (first + last) - 4 * middle;
  if (std::abs(slope) < 0.6 && std::abs(bend) < 0.1) {
    const double square = slope * slope;
    return std::exp(middle) *
           (1 + square / 24 + bend / 12 + square * square / 1920 + bend * (square + bend) / 160);
  }
  const double highest = std::max({first, middle, last});
  const double summit = bend < 0 && std::abs(slope) < -bend ? middle - slope * slope / (4 * bend) : highest;
  if (summit > highest + 0.5) {
    // The samples straddle a jump, and a parabola would invent a peak.
    return (mean_exponential_between(first, middle) + mean_exponential_between(middle, last)) / 2;
  }
  // Gauss's rule meets the error bound on panels over which f is this gentle.
  const int panels = 1 + static_cast<int>(std::abs(slope) + std::abs(bend) + 2 * std::sqrt(std::abs(bend)));
  double sum = 0;
  for (int panel = 0; panel < panels; ++panel) {
    for (int q = 0; q < 3; ++q) {
      const double s = (panel + mesh::gauss_points[q]) / panels - 0.5;
      sum += mesh::gauss_weights[q] * std::exp(middle + s * (slope + s * bend));
    }
  }
  return sum / panels;
}

void ExposureSum::add(double duration, const std::array<Sample, 3>& samples) {
  for (const Sample& sample : samples) {
    peak_ = {std::max(peak_.stress, sample.stress), std::max(peak_.temperature, sample.temperature)};
  }
  if (kinetics_ == nullptr) {
    return;
  }
  std::array<double, 3> exponents{};
  std::ranges::transform(samples, exponents.begin(), [&](const Sample& sample) {
    return kinetics_->exponent(sample.stress, sample.temperature);
  });
  const double added = duration * mean_exponential(exponents) / kinetics_->attempt_time;
  exposure_ += added;
  weighted_sensitivity_ += added * kinetics_->stress_sensitivity(samples[1].stress, samples[1].temperature);
  if (samples[1].temperature != ageing_temperature_) {
    ageing_temperature_ = samples[1].temperature;
    ageing_rate_ = kinetics_->rate(0, ageing_temperature_);
  }
  ageing_ += duration * ageing_rate_;
}

}  // namespace tribodamage::solver
