#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

// Latin-hypercube samples of uncertain constants.
namespace tribodamage::materials {

struct Uncertainty {
  enum class Family : std::uint8_t { normal, lognormal, weibull, gamma, uniform, loguniform, triangular };

  Family family = Family::normal;
  double mean = 0;  ///< with the deviation, before the distribution is cut off
  double deviation = 0;
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  double mode = 0;  ///< of a triangular one

  [[nodiscard]] bool is_given_by_moments() const { return family < Family::uniform; }
  /// Throws BadInput if next to nothing lies between the bounds.
  [[nodiscard]] std::vector<double> quantiles(std::vector<double> probabilities) const;
};

/// A probability from each of `count` equal strata, in random order. It depends only on the arguments, on any
/// machine, so a key's samples do not change when other keys come or go.
std::vector<double> latin_column(std::size_t count, std::uint64_t seed, std::string_view name);

/// By a Gaussian copula: the normal scores become ρ z_other + √(1 − ρ²) z_own.
std::vector<double> correlated(std::vector<double> own, const std::vector<double>& other, double correlation);

}  // namespace tribodamage::materials
