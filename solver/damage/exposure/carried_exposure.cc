#include "solver/damage/exposure/carried_exposure.h"

#include <algorithm>
#include <cmath>

namespace tribodamage::solver {
namespace {

/// In the logarithm: room for a smooth peak between two samples.
constexpr double overshoot = 0.05;

double mean_exponential_from(double first, double second) {
  const double change = second - first;
  return std::abs(change) < 1e-3 ? std::exp((first + second) / 2)
                                 : (std::exp(second) - std::exp(first)) / change;
}

}  // namespace

template <int dim>
Vector carried_exposure(const mesh::MeshMover<dim>& mover, const ExposureHistory::Record& before,
                        double cycles, const Vector& rate, const Vector& recession) {
  Vector exposure = before.exposure + exposure_between(before.rate, rate, cycles);
  const std::array logs{log_exposure(before.exposure), log_exposure(before.rate), log_exposure(rate)};
  mover.for_each_fibre(before.recession, recession, [&](const mesh::Fibre& fibre) {
    const mesh::Line& depths = fibre.depths;
    const Vector old_exposure = fibre.read(logs[0]);
    const Vector old_rate = fibre.read(logs[1]);
    const Vector new_rate = fibre.read(logs[2]);
    for (int sample = 0; sample < std::ssize(depths); ++sample) {
      if (fibre.nodes[sample] < 0) {
        continue;
      }
      // Back in time, the material passes one sample after another on its way down to its origin.
      const mesh::Fibre::Origin origin = fibre.origin_of(sample);
      double gained = 0;
      double share = 0;
      double logarithm = new_rate[sample];
      for (int passed = sample + 1; passed <= origin.above; ++passed) {
        const double next_share = (depths[passed] - depths[sample]) / (origin.depth - depths[sample]);
        const double next = std::lerp(new_rate[passed], old_rate[passed], next_share);
        gained += (next_share - share) * mean_exponential_from(logarithm, next);
        share = next_share;
        logarithm = next;
      }
      gained += (1 - share) * mean_exponential_from(logarithm, fibre.value_at(origin, old_rate, overshoot));
      exposure[fibre.nodes[sample]] =
          std::exp(fibre.value_at(origin, old_exposure, overshoot)) + cycles * gained;
    }
  });
  return exposure;
}

template Vector carried_exposure(const mesh::MeshMover<2>&, const ExposureHistory::Record&, double,
                                 const Vector&, const Vector&);
template Vector carried_exposure(const mesh::MeshMover<3>&, const ExposureHistory::Record&, double,
                                 const Vector&, const Vector&);

}  // namespace tribodamage::solver
