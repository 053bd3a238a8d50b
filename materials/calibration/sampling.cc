#include "materials/calibration/sampling.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <random>

#include "materials/base/failure.h"
#include "materials/chains/life.h"

namespace tribodamage::materials {
namespace {

using Family = Uncertainty::Family;

/// So that every quantile is finite.
double inside(double probability) {
  return std::clamp(probability, 1e-15, 1 - 1e-15);
}

std::function<double(double)> cut_off_quantile(const Uncertainty& law) {
  constexpr std::array families{LifeFamily::normal, LifeFamily::lognormal, LifeFamily::weibull,
                                LifeFamily::gamma};
  const Life whole =
      life_with_moments(families.at(static_cast<std::size_t>(law.family)), law.mean, law.deviation);
  const double below = std::isinf(law.least) ? 0 : whole.failed(law.least);
  const double up_to = std::isinf(law.most) ? 1 : whole.failed(law.most);
  if (up_to - below < 1e-6) {
    throw BadInput("", "next to none of it lies between min and max; widen them, or check their units");
  }
  return [=](double probability) { return whole.quantile(inside(std::lerp(below, up_to, probability))); };
}

double bounded_quantile(const Uncertainty& law, double probability) {
  if (law.family == Family::uniform) {
    return std::lerp(law.least, law.most, probability);
  }
  if (law.family == Family::loguniform) {
    return std::exp(std::lerp(std::log(law.least), std::log(law.most), probability));
  }
  const double width = law.most - law.least;
  const double at_mode = (law.mode - law.least) / width;
  return probability < at_mode ? law.least + width * std::sqrt(probability * at_mode)
                               : law.most - width * std::sqrt((1 - probability) * (1 - at_mode));
}

}  // namespace

std::vector<double> Uncertainty::quantiles(std::vector<double> probabilities) const {
  const auto cut_off = is_given_by_moments() ? cut_off_quantile(*this) : nullptr;
  for (double& value : probabilities) {
    value = std::clamp(cut_off ? cut_off(value) : bounded_quantile(*this, value), least, most);
  }
  return probabilities;
}

std::vector<double> latin_column(std::size_t count, std::uint64_t seed, std::string_view name) {
  // The standard fixes the engine and the seed sequence, but not std::shuffle or the distributions.
  std::vector<std::uint32_t> words{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32U)};
  for (const char letter : name) {
    words.push_back(static_cast<unsigned char>(letter));
  }
  std::seed_seq sequence(words.begin(), words.end());
  std::mt19937_64 engine(sequence);
  std::vector<double> column;
  for (std::size_t stratum = 0; stratum < count; ++stratum) {
    const double within = (static_cast<double>(engine() >> 32U) + 0.5) * 0x1p-32;
    column.push_back((static_cast<double>(stratum) + within) / static_cast<double>(count));
    std::swap(column.back(), column[engine() % column.size()]);
  }
  return column;
}

std::vector<double> correlated(std::vector<double> own, const std::vector<double>& other,
                               double correlation) {
  const Life normal = normal_life(0, 1);
  for (std::size_t i = 0; i < own.size(); ++i) {
    own[i] = inside(normal.failed(correlation * normal.quantile(other[i]) +
                                  std::sqrt(1 - correlation * correlation) * normal.quantile(own[i])));
  }
  return own;
}

}  // namespace tribodamage::materials
