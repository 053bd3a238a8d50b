#pragma once

#include <array>
#include <vector>

#include "materials/laws/point_law.h"
#include "solver/base/algebra.h"
#include "solver/base/serialise.h"
#include "solver/material_points/material_frame.h"

namespace tribodamage::solver {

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

void serialise(auto& archive, CycleExposure& value) {
  SERIALISE_MEMBERS(exposure, sensitivity, peak_stress, peak_temperature, ageing);
}

/// Hands the pieces of material points' histories to their laws, for many points at once. A RateLaw adds up
/// each piece as it comes. For a HistoryLaw they are stored until `respond`.
class ExposureSums {
 public:
  /// Arrays over the points, at the start, the middle and the end of a piece.
  struct Samples {
    std::array<const double*, 3> stress{};       ///< the case's stress measure
    std::array<const double*, 3> temperature{};  ///< null if it is uniform
    double uniform_temperature = 0;
    /// Its components in the contact's frame. Null if they are zero, or no law needs them.
    std::array<std::array<const double*, 6>, 3> tensor{};
    std::array<Turn, 3> turns{};
  };

  /// The law of each point. Where that is null it finds only the peaks. A cycle holds the history `repeats`
  /// times.
  explicit ExposureSums(const std::vector<const materials::PointLaw*>& laws, double repeats = 1);

  /// To `count` points, from `first` on. A point's pieces come in the order of time.
  void add(Eigen::Index first, Eigen::Index count, double duration, const Samples& samples);
  /// After the last piece: adds the responses to the stored histories, and returns how much their state
  /// changes in a cycle. Both matrices have a row a variable and a column a point.
  Matrix respond(const Matrix& state);
  /// Throws BadInput if a rate is not smooth within what its points have met.
  [[nodiscard]] CycleExposure total() const;

 private:
  /// Points in a row that have one law, or none.
  struct Run {
    Eigen::Index begin = 0;
    Eigen::Index end = 0;
    const materials::RateLaw* rate_law = nullptr;
    const materials::HistoryLaw* history_law = nullptr;
  };

  /// The samples from `offset` on, for at most a batch of a run's points.
  void add_alike(const Run& run, Eigen::Index first, int count, double duration, const Samples& samples,
                 Eigen::Index offset);

  double repeats_;
  std::vector<Run> runs_;
  CycleExposure sums_;  ///< its sensitivity is weighted by exposure
  Vector ageing_;
  std::vector<std::vector<materials::HistoryLaw::Piece>> histories_;  ///< of each point, if any law needs one
};

}  // namespace tribodamage::solver
