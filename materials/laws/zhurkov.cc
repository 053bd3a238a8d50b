#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "materials/base/vector_code.h"
#include "materials/laws/law_table.h"
#include "materials/laws/mean_exponential.h"

namespace tribodamage::materials {
namespace {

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

/// It leaves out the ageing of an isothermal piece, which is the same at all points.
FOR_EACH_PROCESSOR void add_exposure(const Kinetics& kinetics, double duration,
                                     const RateLaw::Samples& samples, RateLaw::Sums sums) {
  // Copies, which no store can change, let the loops run in vector registers.
  const double energy = kinetics.activation_energy;
  const double volume = kinetics.activation_volume;
  const double scale = duration / kinetics.attempt_time;
  const int count = samples.count;
  const std::array<const double*, 3> stress = samples.stress;
  const std::array<const double*, 3> temperature = samples.temperature;
  // NOLINTNEXTLINE(*-member-init): filled as far as they are read
  std::array<double, RateLaw::batch> slopes, middle, bends, coldness, means;
  std::array<std::int64_t, RateLaw::batch> is_steep;  // NOLINT(*-member-init): likewise

  // The loops are short, so that the processor can overlap many points.
#pragma omp simd
  for (int i = 0; i < count; ++i) {
    // One division gives all three 1 / RT.
    const double outer = temperature[0][i] * temperature[2][i];
    const double shared = 1 / (gas_constant * outer * temperature[1][i]);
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
  if (!samples.is_isothermal) {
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

/// Zhurkov's thermokinetic rate, r = exp(−max(U − γσ, 0) / (R T)) / τ₀.
class Zhurkov : public RateLaw {
 public:
  explicit Zhurkov(const LawInput& input) : RateLaw(input.key), kinetics_(input.kinetics) {}

  [[nodiscard]] double rate(double stress, double temperature) const override {
    return kinetics_.rate(stress, temperature);
  }
  void add(double duration, const Samples& samples, const Sums& sums) const override {
    add_exposure(kinetics_, duration, samples, sums);
    if (samples.is_isothermal) {
      const double aged = duration * rate(0, samples.temperature[0][0]);
      const int count = samples.count;
      for (int i = 0; i < count; ++i) {
        sums.ageing[i] += aged;
      }
    }
  }
  /// Its logarithm has no jump.
  void require_smooth(const Span& /*span*/) const override {}

  [[nodiscard]] double athermal_stress() const override { return kinetics_.athermal_stress(); }
  [[nodiscard]] double temperature_sensitivity(double stress, double temperature) const override {
    return -kinetics_.exponent(stress, temperature) / temperature;
  }
  [[nodiscard]] bool feels_stress(double stress, double /*temperature*/) const override {
    return stress > 1e-4 * athermal_stress();
  }

 private:
  Kinetics kinetics_;
};

}  // namespace

LawEntry zhurkov_entry() {
  return {.make = [](const LawInput& input) { return std::make_shared<const Zhurkov>(input); }};
}

}  // namespace tribodamage::materials
