#pragma once

#include <optional>
#include <vector>

#include "mesh/shapes/line.h"
#include "solver/base/algebra.h"
#include "solver/base/serialise.h"

namespace tribodamage::solver {

/// What a crack under the surface has cut off.
struct Particle {
  double cycle = 0;
  double thickness = 0;
  double x = 0;                  ///< of its middle
  std::optional<double> length;  ///< a sheet has none, as it runs along the whole body
};

void serialise(auto& archive, Particle& value) {
  SERIALISE_MEMBERS(cycle, thickness, x, length);
}

/// The exposure through the depth of a passing body whose surface recedes. The load follows the surface,
/// and the material below keeps its damage. It is kept on points that stay with the material.
class RecedingSection {
 public:
  /// Material goes once it has `failure_exposure`, with all that lies above it. Without that, only wear takes
  /// it.
  RecedingSection(const mesh::Line& depths, std::optional<double> failure_exposure);

  /// Goes on to a cycle, while the wear law takes `worn` and the logarithm of the rate changes linearly.
  /// Rates are per cycle, at the depths below the present surface.
  void advance(double cycle, double worn, const Vector& first_rate, const Vector& last_rate);

  /// At the depths below the present surface.
  [[nodiscard]] Vector exposure() const;
  /// The depth that damage has taken.
  [[nodiscard]] double removed() const { return removed_; }
  [[nodiscard]] const std::vector<Particle>& sheets() const { return sheets_; }

  /// For a checkpoint.
  void serialise(auto& archive) {
    archive("points", points_)("cycle", cycle_)("removed", removed_)("removal_speed", removal_speed_);
    archive("next_step", next_step_)("sheets", sheets_);
  }

 private:
  struct MaterialPoint {
    double depth;  ///< below the present surface
    double exposure;

    void serialise(auto& archive) { archive("depth", depth)("exposure", exposure); }
  };

  [[nodiscard]] double exposure_at(double depth) const;
  class RateProfile;
  /// How far the surface must recede in these cycles to be sound at their end. It is at least `worn`.
  [[nodiscard]] double recession_in(double cycles, double worn, const RateProfile& rates) const;
  /// Returns false, and changes nothing, if the step is too long to tell when and where material fails.
  bool try_step(double cycles, double worn, const RateProfile& rates, bool must_succeed);
  void shed_sheet();
  void recede(double depth);

  const mesh::Line& depths_;
  std::optional<double> failure_exposure_;
  std::vector<MaterialPoint> points_;
  double cycle_ = 0;
  double removed_ = 0;
  double removal_speed_ = 0;  ///< in the last step
  double next_step_ = 1;
  std::vector<Particle> sheets_;
};

}  // namespace tribodamage::solver
