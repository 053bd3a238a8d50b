#pragma once

#include <array>
#include <vector>

#include "materials/laws/kinetics.h"
#include "solver/base/algebra.h"

namespace tribodamage::solver {

/// The mean over [0, 1] of exp(f), where f is the parabola through three values at 0, ½ and 1.
/// The relative error is below 1e-5, however narrow the spike.
double mean_exponential(const std::array<double, 3>& exponents);

/// What each node of a material grid meets in one cycle.
struct CycleExposure {
  Vector exposure;
  Vector sensitivity;  ///< d ln exposure / d ln stress
  Vector peak_stress;
  Vector peak_temperature;
  double ageing = 0;  ///< the greatest exposure at zero stress

  [[nodiscard]] CycleExposure at(const Eigen::VectorXi& points) const {
    return {exposure(points), sensitivity(points), peak_stress(points), peak_temperature(points), ageing};
  }
};

/// What material points meet in a cycle, added up piece by piece, for many points at once.
class ExposureSums {
 public:
  /// Arrays over the points, at the start, the middle and the end of a piece.
  struct Samples {
    std::array<const double*, 3> stress{};       ///< the measure that enters the rate
    std::array<const double*, 3> temperature{};  ///< null if it is uniform
    double uniform_temperature = 0;
  };

  /// Of each point. Where that is null it keeps only the peaks.
  explicit ExposureSums(std::vector<const materials::Kinetics*> kinetics);

  /// To `count` points, from `first` on.
  void add(Eigen::Index first, Eigen::Index count, double duration, const Samples& samples);
  [[nodiscard]] CycleExposure total() const;

 private:
  void add_alike(Eigen::Index first, int count, double duration, const Samples& samples);

  std::vector<const materials::Kinetics*> kinetics_;
  std::vector<Eigen::Index> run_ends_;  ///< of the points that are of one material
  CycleExposure sums_;                  ///< its sensitivity is weighted by exposure
  Vector ageing_;
};

}  // namespace tribodamage::solver
