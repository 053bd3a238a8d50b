#pragma once

#include <array>
#include <cmath>
#include <random>
#include <vector>

#include "materials/laws/law_table.h"
#include "materials/laws/mean_exponential.h"
#include "solver/material_points/exposure_sum.h"

namespace tribodamage::solver::testing {

/// One piece of a cycle at many points, and its exposure by a scalar loop over std::exp.
struct ExposureSamples {
  materials::Kinetics kinetics{.activation_energy = 150e3, .activation_volume = 8e-5};
  std::shared_ptr<const materials::PointLaw> law = materials::law_of(kinetics);
  std::array<std::vector<double>, 3> stress;
  std::array<std::vector<double>, 3> temperature;

  /// Within the piece, a point's stress and temperature change by up to the share `swing`.
  ExposureSamples(int points, double swing, unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> share;
    for (int point = 0; point < points; ++point) {
      const double level = share(random);
      for (int at = 0; at < 3; ++at) {
        stress[at].push_back(8e8 * level * (1 + swing * share(random)));
        temperature[at].push_back(300 + 100 * level * (1 + swing * share(random)));
      }
    }
  }

  [[nodiscard]] ExposureSums empty_sums() const {
    return ExposureSums(std::vector(stress[0].size(), law.get()));
  }

  void add_to(ExposureSums& sums, double duration) const {
    sums.add(0, std::ssize(stress[0]), duration,
             {{stress[0].data(), stress[1].data(), stress[2].data()},
              {temperature[0].data(), temperature[1].data(), temperature[2].data()}});
  }

  /// The exposure, and that at zero stress.
  void add_one_by_one(Vector& exposure, Vector& ageing, double duration) const {
    const double scale = duration / kinetics.attempt_time;
    for (int i = 0; i < exposure.size(); ++i) {
      const auto exponent = [&](int at) { return kinetics.exponent(stress[at][i], temperature[at][i]); };
      exposure[i] += scale * materials::mean_exponential({exponent(0), exponent(1), exponent(2)});
      ageing[i] += scale * std::exp(kinetics.exponent(0, temperature[1][i]));
    }
  }
};

}  // namespace tribodamage::solver::testing
