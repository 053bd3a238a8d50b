#include "solver/material_points/exposure_sum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "solver/material_points/own_rate.h"
#include "solver/base/vector_code.h"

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
  const double square = slope * slope;
  double sum = 0;
#pragma GCC unroll 6
  for (int j = slope_terms - 1; j >= 0; --j) {
    double inner = coefficients[j][bend_terms - 1];
#pragma GCC unroll 4
    for (int k = bend_terms - 2; k >= 0; --k) {
      inner = inner * bend + coefficients[j][k];
    }
    sum = j == slope_terms - 1 ? inner : sum * square + inner;
  }
  return sum;
}

/// exp(x) for x ≤ 0, to 1e-13, as 2ⁿ times Taylor's series of the rest. Below 1e-307 it gives 0.
/// A call to glibc's vector form takes twice as long, as it clears the registers of the loop around it.
[[gnu::always_inline]] inline double falling_exp(double x) {
  constexpr int degree = 11;
  static constexpr auto terms = [] {
    std::array<double, degree + 1> table{1};
    for (int k = 1; k <= degree; ++k) {
      table[k] = table[k - 1] * std::numbers::ln2 / k;
    }
    return table;
  }();
  constexpr double rounder = 0x1.8p52;  // a sum with it has n in its last bits
  const double shifted = x * std::numbers::log2e + rounder;
  const double rest = x * std::numbers::log2e - (shifted - rounder);
  double sum = terms[degree];
#pragma GCC unroll 11
  for (int k = degree - 1; k >= 0; --k) {
    sum = sum * rest + terms[k];
  }
  const auto scaled = std::bit_cast<std::uint64_t>(sum) + (std::bit_cast<std::uint64_t>(shifted) << 52U);
  return x < -707 ? 0.0 : std::bit_cast<double>(scaled);
}

constexpr int chunk = 128;

struct Chunk {
  int count = 0;
  std::array<const double*, 3> stress{};
  std::array<const double*, 3> temperature{};
};

/// Where a chunk's sums are.
struct Sums {
  double* exposure = nullptr;
  double* weighted_sensitivity = nullptr;
  double* peak_stress = nullptr;
  double* peak_temperature = nullptr;
  double* ageing = nullptr;  ///< null where the caller adds that itself
};

[[gnu::always_inline]] inline double peak_of(double peak, const std::array<const double*, 3>& samples,
                                             int i) {
  // std::max's references hinder the vectoriser.
  const auto greater = [](double a, double b) { return a > b ? a : b; };
  return greater(greater(samples[0][i], peak), greater(samples[1][i], samples[2][i]));
}

FOR_EACH_PROCESSOR void raise_peaks(int count, std::array<const double*, 3> samples, double* peaks) {
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    peaks[i] = peak_of(peaks[i], samples, i);
  }
}

/// The stress at the exposure's centroid in the piece, (coth(s/2) − 2/s) / 2 for a slope s, to 3 %.
[[gnu::always_inline]] inline double centroid_stress(const std::array<const double*, 3>& stress, int i,
                                                     double slope) {
  const auto roughly = static_cast<float>(slope);
  const double centroid = roughly / (4 + std::sqrt(64 + 4 * roughly * roughly));
  return stress[1][i] + centroid * (stress[2][i] - stress[0][i]);
}

/// Zhurkov's law, and the peaks.
FOR_EACH_PROCESSOR void add_exposure(const materials::Kinetics& kinetics, double duration,
                                     const Chunk& samples, Sums sums) {
  // Copies, which no store can change, let the loops run in vector registers.
  const double energy = kinetics.activation_energy;
  const double volume = kinetics.activation_volume;
  const double scale = duration / kinetics.attempt_time;
  const int count = samples.count;
  const std::array<const double*, 3> stress = samples.stress;
  const std::array<const double*, 3> temperature = samples.temperature;
  // NOLINTNEXTLINE(*-member-init): filled as far as they are read
  std::array<double, chunk> slopes, middle, bends, coldness, means;
  std::array<std::int64_t, chunk> is_steep;  // NOLINT(*-member-init): likewise

  // The loops are short, so that the processor can overlap many points.
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    // One division gives all three 1 / RT.
    const double outer = temperature[0][i] * temperature[2][i];
    const double shared = 1 / (materials::gas_constant * outer * temperature[1][i]);
    const auto barrier = [&](int at) {
      const double left = energy - volume * stress[at][i];
      return left > 0 ? left : 0.0;
    };
    const double first = -barrier(0) * (shared * temperature[1][i] * temperature[2][i]);
    const double last = -barrier(2) * (shared * temperature[1][i] * temperature[0][i]);
    const double at_middle = -barrier(1) * (shared * outer);
    const double peak_stress = peak_of(sums.peak_stress[i], stress, i);
    const double peak_temperature = peak_of(sums.peak_temperature[i], temperature, i);
    coldness[i] = shared * outer;
    middle[i] = at_middle;
    slopes[i] = last - first;
    bends[i] = 2 * (first + last) - 4 * at_middle;
    sums.peak_stress[i] = peak_stress;
    sums.peak_temperature[i] = peak_temperature;
  }
  std::int64_t steep = 0;
#pragma omp simd reduction(+ : steep)
  for (int i = 0; i < count; ++i) {
    means[i] = gentle_mean(slopes[i], bends[i]);
    is_steep[i] = is_gentle(slopes[i], bends[i]) ? 0 : 1;
    steep += is_steep[i];
  }

  // Two independent series in one loop fill each other's waits.
  if (sums.ageing != nullptr) {
#pragma omp simd
    for (int i = 0; i < count; ++i) {
      means[i] *= falling_exp(middle[i]);
      sums.ageing[i] += scale * falling_exp(-energy * coldness[i]);
    }
  } else {
#pragma omp simd
    for (int i = 0; i < count; ++i) {
      means[i] *= falling_exp(middle[i]);
    }
  }
  for (std::ptrdiff_t i = 0; steep > 0; --steep, ++i) {
    i = std::find(is_steep.begin() + i, is_steep.end(), 1) - is_steep.begin();
    const double ends = middle[i] + bends[i] / 4;
    means[i] = mean_exponential({ends - slopes[i] / 2, middle[i], ends + slopes[i] / 2});
  }
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    const double work = volume * centroid_stress(stress, i, slopes[i]);
    const double gained = scale * means[i];
    sums.exposure[i] += gained;
    sums.weighted_sensitivity[i] += gained * (work < energy ? work * coldness[i] : 0.0);
  }
}

void add_own_exposure(const materials::Kinetics& kinetics, double duration, const Chunk& samples,
                      const Sums& sums) {
  for (int i = 0; i < samples.count; ++i) {
    std::array<double, 3> logarithms{};
    for (int at = 0; at < 3; ++at) {
      logarithms[at] =
          std::log(kinetics.rate(std::max(0.0, samples.stress[at][i]), samples.temperature[at][i]));
    }
    const double gained = duration * mean_exponential(logarithms);
    const double stress = std::max(0.0, centroid_stress(samples.stress, i, logarithms[2] - logarithms[0]));
    sums.exposure[i] += gained;
    sums.weighted_sensitivity[i] += gained * kinetics.stress_sensitivity(stress, samples.temperature[1][i]);
    sums.ageing[i] += duration * kinetics.rate(0, samples.temperature[1][i]);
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
  for (Eigen::Index end = 1; end <= std::ssize(kinetics_); ++end) {
    if (end == std::ssize(kinetics_) || kinetics_[end] != kinetics_[end - 1]) {
      run_ends_.push_back(end);
    }
  }
}

void ExposureSums::add(Eigen::Index first, Eigen::Index count, double duration, const Samples& samples) {
  for (Eigen::Index done = 0; done < count;) {
    const Eigen::Index end = std::min(first + count, *std::ranges::upper_bound(run_ends_, first + done));
    const auto alike = static_cast<int>(std::min<Eigen::Index>(chunk, end - first - done));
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
  std::array<double, chunk> uniform;  // NOLINT(*-member-init): filled if it is read
  Chunk part{count, samples.stress, samples.temperature};
  if (is_uniform) {
    uniform.fill(samples.uniform_temperature);
    part.temperature.fill(uniform.data());
  }
  Sums sums{&sums_.exposure[first], &sums_.sensitivity[first], &sums_.peak_stress[first],
            &sums_.peak_temperature[first], &ageing_[first]};
  const materials::Kinetics* kinetics = kinetics_[first];
  if (kinetics == nullptr || kinetics->own_rate) {
    raise_peaks(count, part.stress, sums.peak_stress);
    raise_peaks(count, part.temperature, sums.peak_temperature);
    if (kinetics != nullptr) {
      add_own_exposure(*kinetics, duration, part, sums);
    }
    return;
  }
  sums.ageing = is_uniform ? nullptr : sums.ageing;
  add_exposure(*kinetics, duration, part, sums);
  if (is_uniform) {
    ageing_.segment(first, count).array() += duration * kinetics->rate(0, samples.uniform_temperature);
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
