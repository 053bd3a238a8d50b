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
  const double* first = samples[0];
  const double* middle = samples[1];
  const double* last = samples[2];
  const auto greater = [](double a, double b) {
    return a < b ? b : a;
  };  // std::max's references hinder the vectoriser
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    peaks[i] = greater(greater(peaks[i], first[i]), greater(middle[i], last[i]));
  }
}

/// The stress at the exposure's centroid in the piece, (coth(s/2) − 2/s) / 2 for a slope s, to 3 %.
[[gnu::always_inline]] inline double centroid_stress(const std::array<const double*, 3>& stress, int i,
                                                     double slope) {
  const double centroid = slope / (4 + std::sqrt(64 + 4 * slope * slope));
  return stress[1][i] + centroid * (stress[2][i] - stress[0][i]);
}

/// Zhurkov's law. `ageing` is null where the caller adds that itself.
FOR_EACH_PROCESSOR void add_exposure(const materials::Kinetics& kinetics, double duration,
                                     const Chunk& samples, double* exposure, double* weighted_sensitivity,
                                     double* ageing) {
  // Copies, which no store can change, let the loops run in vector registers.
  const double energy = kinetics.activation_energy;
  const double volume = kinetics.activation_volume;
  const double scale = duration / kinetics.attempt_time;
  const int count = samples.count;
  const std::array<const double*, 3> stress = samples.stress;
  const std::array<const double*, 3> temperature = samples.temperature;
  // NOLINTNEXTLINE(*-member-init): filled as far as they are read
  std::array<double, chunk> first, middle, last, coldness, means, sensitivities;

  // The loops are short, so that the processor can overlap many points.
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    // One division gives all three 1 / RT.
    const double outer = temperature[0][i] * temperature[2][i];
    const double shared = 1 / (materials::gas_constant * outer * temperature[1][i]);
    coldness[i] = shared * outer;
    const auto barrier = [&](int at) {
      const double left = energy - volume * stress[at][i];
      return left > 0 ? left : 0.0;
    };
    first[i] = -barrier(0) * (shared * temperature[1][i] * temperature[2][i]);
    middle[i] = -barrier(1) * coldness[i];
    last[i] = -barrier(2) * (shared * temperature[1][i] * temperature[0][i]);
  }
  double steep = 0;
#pragma omp simd reduction(+ : steep)
  for (int i = 0; i < count; ++i) {
    const double slope = last[i] - first[i];
    const double bend = 2 * (first[i] + last[i]) - 4 * middle[i];
    means[i] = gentle_mean(slope, bend);
    steep += is_gentle(slope, bend) ? 0.0 : 1.0;
  }
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    const double work = volume * centroid_stress(stress, i, last[i] - first[i]);
    sensitivities[i] = work < energy ? work * coldness[i] : 0.0;
  }
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    means[i] *= std::exp(middle[i]);
  }
  for (int i = 0; i < count && steep > 0; ++i) {
    if (!is_gentle(last[i] - first[i], 2 * (first[i] + last[i]) - 4 * middle[i])) {
      means[i] = mean_exponential({first[i], middle[i], last[i]});
      --steep;
    }
  }
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    exposure[i] += scale * means[i];
    weighted_sensitivity[i] += scale * means[i] * sensitivities[i];
  }
  if (ageing != nullptr) {
#pragma omp simd
    for (int i = 0; i < count; ++i) {
      ageing[i] += scale * std::exp(-energy * coldness[i]);
    }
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
    const double stress = std::max(0.0, centroid_stress(samples.stress, i, logarithms[2] - logarithms[0]));
    exposure[i] += gained;
    weighted_sensitivity[i] += gained * kinetics.stress_sensitivity(stress, samples.temperature[1][i]);
    ageing[i] += duration * kinetics.rate(0, samples.temperature[1][i]);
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
  add_exposure(*kinetics, duration, part, &sums_.exposure[first], &sums_.sensitivity[first],
               is_uniform ? nullptr : &ageing_[first]);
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
