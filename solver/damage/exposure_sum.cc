#include "solver/damage/exposure_sum.h"

#include <algorithm>
#include <cmath>

#include "solver/damage/own_rate.h"
#include "solver/fem/vector_code.h"

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
// glibc has vector forms of exp, but declares them only under -ffast-math.
extern "C" double exp(double) noexcept __attribute__((simd("notinbranch")));
#endif

namespace tribodamage::solver {
namespace {

/// The mean of exp(f) where f is linear.
double mean_exponential_between(double first, double second) {
  const double drop = std::abs(first - second);
  return std::exp(std::max(first, second)) * (drop > 0 ? -std::expm1(-drop) / drop : 1);
}

/// With f(s) = middle + slope·s + bend·s² for s from −½ to ½: whether the series below is good to 1e-5.
[[gnu::always_inline]] inline bool is_gentle(double slope, double bend) {
  return std::max(std::abs(slope), 4 * std::abs(bend)) < 4;
}

/// ∫ exp(slope·s + bend·s²) ds = Σ slope^2j / (2j)! · bend^k / k! · ∫ s^2(j + k) ds.
[[gnu::always_inline]] inline double gentle_mean(double slope, double bend) {
  constexpr int slope_terms = 6;
  constexpr int bend_terms = 5;
  static constexpr auto coefficients = [] {
    std::array<std::array<double, bend_terms>, slope_terms> table{};
    double of_slope = 1;
    for (int j = 0; j < slope_terms; ++j, of_slope /= 4 * (2 * j - 1) * (2 * j)) {
      double of_both = of_slope;
      for (int k = 0; k < bend_terms; ++k, of_both /= 4 * k) {
        table[j][k] = of_both / (2 * (j + k) + 1);
      }
    }
    return table;
  }();
  double sum = 0;
#pragma GCC unroll 6
  for (int j = slope_terms - 1; j >= 0; --j) {
    double inner = 0;
#pragma GCC unroll 5
    for (int k = bend_terms - 1; k >= 0; --k) {
      inner = inner * bend + coefficients[j][k];
    }
    sum = sum * slope * slope + inner;
  }
  return sum;
}

constexpr int chunk = 128;

struct Chunk {
  int count = 0;
  std::array<const double*, 3> stress{};
  std::array<const double*, 3> temperature{};
};

FOR_EACH_PROCESSOR void raise_peaks(int count, const std::array<const double*, 3>& samples, double* peaks) {
  const auto [first, middle, last] = samples;
  for (int i = 0; i < count; ++i) {
    peaks[i] = std::max(std::max(peaks[i], first[i]), std::max(middle[i], last[i]));
  }
}

/// The stress at the exposure's centroid in the piece, (coth(s/2) − 2/s) / 2 for a slope s, to 3 %.
[[gnu::always_inline]] inline double centroid_stress(const Chunk& samples, int i, double slope) {
  const double centroid = slope / (4 + std::sqrt(64 + 4 * slope * slope));
  return samples.stress[1][i] + centroid * (samples.stress[2][i] - samples.stress[0][i]);
}

FOR_EACH_PROCESSOR void add_exposure(const materials::Kinetics& kinetics, double duration, Chunk samples,
                                     double* __restrict exposure, double* __restrict weighted_sensitivity) {
  std::array<std::array<double, chunk>, 3> exponents;  // NOLINT(*-member-init): filled as far as it is read
  std::array<double, chunk> means;                     // NOLINT(*-member-init): likewise
  for (int at = 0; at < 3; ++at) {
    for (int i = 0; i < samples.count; ++i) {
      exponents[at][i] = kinetics.exponent(samples.stress[at][i], samples.temperature[at][i]);
    }
  }
  const auto& [first, middle, last] = exponents;

  for (int i = 0; i < samples.count; ++i) {
    const double slope = last[i] - first[i];
    const double bend = 2 * (first[i] + last[i]) - 4 * middle[i];
    means[i] = std::exp(middle[i]) * gentle_mean(slope, bend);
  }
  for (int i = 0; i < samples.count; ++i) {
    if (!is_gentle(last[i] - first[i], 2 * (first[i] + last[i]) - 4 * middle[i])) {
      means[i] = mean_exponential({first[i], middle[i], last[i]});
    }
  }
  const double scale = duration / kinetics.attempt_time;
  for (int i = 0; i < samples.count; ++i) {
    exposure[i] += scale * means[i];
    const double stress = centroid_stress(samples, i, last[i] - first[i]);
    weighted_sensitivity[i] +=
        scale * means[i] * kinetics.exponent_sensitivity(stress, samples.temperature[1][i]);
  }
}

void add_own_exposure(const materials::Kinetics& kinetics, double duration, const Chunk& samples,
                      double* exposure, double* weighted_sensitivity, double* ageing) {
  for (int i = 0; i < samples.count; ++i) {
    std::array<double, 3> logarithms{};
    for (int at = 0; at < 3; ++at) {
      logarithms[at] =
          std::log(kinetics.rate(std::max(0.0, samples.stress[at][i]), samples.temperature[at][i]));
    }
    const double gained = duration * mean_exponential(logarithms);
    const double stress = std::max(0.0, centroid_stress(samples, i, logarithms[2] - logarithms[0]));
    exposure[i] += gained;
    weighted_sensitivity[i] += gained * kinetics.stress_sensitivity(stress, samples.temperature[1][i]);
    ageing[i] += duration * kinetics.rate(0, samples.temperature[1][i]);
  }
}

FOR_EACH_PROCESSOR void add_ageing(const materials::Kinetics& kinetics, double duration, int count,
                                   const double* temperature, double* __restrict ageing) {
  for (int i = 0; i < count; ++i) {
    ageing[i] += duration * (std::exp(kinetics.exponent(0, temperature[i])) / kinetics.attempt_time);
  }
}

}  // namespace

double mean_exponential(const std::array<double, 3>& exponents) {
  const auto [first, middle, last] = exponents;

  const double slope = last - first;
  const double bend = 2 * (first + last) - 4 * middle;
  if (is_gentle(slope, bend)) {
    return std::exp(middle) * gentle_mean(slope, bend);
  }
  const double highest = std::max({first, middle, last});
  const double summit = bend < 0 && std::abs(slope) < -bend ? middle - slope * slope / (4 * bend) : highest;
  if (summit > highest + 0.5) {
    // The samples straddle a jump, and a parabola would invent a peak.
    return (mean_exponential_between(first, middle) + mean_exponential_between(middle, last)) / 2;
  }
  const int panels =
      1 + static_cast<int>(std::max((std::abs(slope) + std::abs(bend)) / 4, std::sqrt(std::abs(bend))));
  const double width = 1.0 / panels;
  double sum = 0;
  for (int panel = 0; panel < panels; ++panel) {
    const double s = (panel + 0.5) * width - 0.5;
    sum += std::exp(middle + s * (slope + s * bend)) *
           gentle_mean((slope + 2 * s * bend) * width, bend * width * width);
  }
  return sum * width;
}

ExposureSums::ExposureSums(std::vector<const materials::Kinetics*> kinetics)
    : kinetics_(std::move(kinetics)), ageing_(Vector::Zero(std::ssize(kinetics_))) {
  sums_ = {ageing_, ageing_, ageing_, ageing_};
}

void ExposureSums::add(Eigen::Index first, Eigen::Index count, double duration, const Samples& samples) {
  for (Eigen::Index done = 0; done < count;) {
    int alike = 1;
    while (alike < chunk && done + alike < count &&
           kinetics_[first + done + alike] == kinetics_[first + done]) {
      ++alike;
    }
    Samples part = samples;
    for (int at = 0; at < 3; ++at) {
      part.stress[at] += done;
      part.temperature[at] += part.temperature[at] == nullptr ? 0 : done;
    }
    add_alike(first + done, alike, duration, part);
    done += alike;
  }
}

/// At most a chunk of points, of one material.
void ExposureSums::add_alike(Eigen::Index first, int count, double duration, const Samples& samples) {
  const bool is_uniform = samples.temperature[0] == nullptr;
  std::array<double, chunk> uniform{};
  uniform.fill(samples.uniform_temperature);
  Chunk part{count, samples.stress, samples.temperature};
  if (is_uniform) {
    part.temperature.fill(uniform.data());
  }
  raise_peaks(count, part.stress, &sums_.peak_stress[first]);
  raise_peaks(count, part.temperature, &sums_.peak_temperature[first]);
  const materials::Kinetics* kinetics = kinetics_[first];
  if (kinetics == nullptr) {
    return;
  }
  if (kinetics->own_rate) {
    add_own_exposure(*kinetics, duration, part, &sums_.exposure[first], &sums_.sensitivity[first],
                     &ageing_[first]);
    return;
  }
  add_exposure(*kinetics, duration, part, &sums_.exposure[first], &sums_.sensitivity[first]);
  if (is_uniform) {
    ageing_.segment(first, count).array() += duration * kinetics->rate(0, samples.uniform_temperature);
  } else {
    add_ageing(*kinetics, duration, count, part.temperature[1], &ageing_[first]);
  }
}

CycleExposure ExposureSums::total() const {
  check_own_rates(kinetics_, sums_);
  CycleExposure total = sums_;
  total.sensitivity = (total.exposure.array() > 0).select(total.sensitivity.cwiseQuotient(total.exposure), 0);
  total.ageing = ageing_.maxCoeff();
  return total;
}

}  // namespace tribodamage::solver
