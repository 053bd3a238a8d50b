#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "materials/calibration/statistics.h"

namespace tribodamage::materials {

/// The wear since the surfaces were new, in SI.
struct WearTest {
  double force = 0;  ///< the normal load for Archard's law, and the friction force for the energy law
  double distance = 0;
  double volume = 0;
};

enum class RunningInChoice : std::uint8_t { if_significant, always, never };

struct WearFitOptions {
  RunningInChoice running_in = RunningInChoice::if_significant;
  bool relative_scatter = false;  ///< the errors are in proportion to the wear
  bool free_zero = false;         ///< the volumes are readings of one gauge, whose zero is fitted too
};

/// volume / force = coefficient·s + extra_wear·(1 − exp(−s / distance)), after sliding s.
struct WearFit {
  struct RunningIn {
    Estimate extra_wear;  ///< m³/N
    Estimate distance;    ///< m
  };

  Estimate coefficient;  ///< m³/(N m)
  std::optional<RunningIn> running_in;
  double zero = 0;       ///< m³: the reading before any wear
  double deviation = 0;  ///< m³, or a share of the wear
  bool accelerates =
      false;  ///< wear grows significantly faster than the distance, which the law cannot follow

  [[nodiscard]] double volume(double force, double distance) const;
};

/// Forces are positive, and so are distances, but for a gauge's first. Throws BadInput if the tests do not
/// determine the law.
WearFit fit_wear(const std::vector<WearTest>& tests, const WearFitOptions& options);

}  // namespace tribodamage::materials
