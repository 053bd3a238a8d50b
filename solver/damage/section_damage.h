#pragma once

#include <optional>

#include "solver/damage/exposure/exposure_history.h"
#include "solver/damage/exposure/receding_section.h"

namespace tribodamage::solver {

/// The damage of a passing body that wears evenly, and varies only with depth. Its surface may go through
/// many cells in one step, and sheds what fails by itself, so the exposure is followed on points of the
/// material.
class SectionDamage {
 public:
  /// With `failure_exposure`, damage removes material.
  SectionDamage(const mesh::Line& depths, bool wears, std::optional<double> failure_exposure);

  /// Goes on to a cycle, by which the wear law has taken `wear_depth`. `history` goes on as if damage removed
  /// nothing, and `stripped`, if it does, is of the material that is there.
  void add(double cycle, const CycleExposure& per_cycle, double wear_depth, ExposureHistory& history,
           ExposureHistory& stripped);
  /// Wears on at the last rates until `has_failed(exposure)`. If the body is worn away first, its exposure
  /// grows no more. Damage removes nothing from then on.
  void wear_on(double wear_rate, const std::function<bool(const Vector&)>& has_failed,
               ExposureHistory& history);

  [[nodiscard]] bool removes() const { return stripped_.has_value(); }
  /// The depth that damage has taken.
  [[nodiscard]] double removed() const { return stripped_ ? stripped_->removed() : 0; }
  /// The mean depth that it takes in a cycle, once it has begun, at an exposure per cycle.
  [[nodiscard]] double removal_rate(const Vector& rate) const;
  [[nodiscard]] std::span<const Particle> sheets() const {
    return stripped_ ? stripped_->sheets() : std::span<const Particle>();
  }

  /// For a checkpoint.
  void serialise(auto& archive) { archive("worn", worn_)("stripped", stripped_); }

 private:
  void add_worn(double cycle, const CycleExposure& per_cycle, double wear_depth, ExposureHistory& history);

  const mesh::Line& depths_;
  std::optional<double> failure_exposure_;
  std::optional<RecedingSection> worn_;
  std::optional<RecedingSection> stripped_;
};

}  // namespace tribodamage::solver
