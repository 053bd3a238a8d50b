#pragma once

#include <optional>

#include "solver/damage/exposure/exposure_history.h"

namespace tribodamage::solver {

/// How finely a contact can tell the loss of material.
struct RemovalScale {
  double step = 0;      ///< the depth that may go before the contact is solved again
  double spread = 0;    ///< along the surface, over which a loss is evened out
  double particle = 0;  ///< what is deeper goes as one particle
  /// The share of the exposure to failure that may always be gained between two removals.
  double least_gain = 0;
};

/// What has failed and comes off a body whose damage varies along its surface. Its mesh must have
/// rows, and depths are at their arcs.
class Removal {
 public:
  Removal(const MaterialGrid<2>& grid, double failure_exposure, double crack_stop_fraction);

  /// Of the failed material that is joined to the surface, with whatever lies above it.
  [[nodiscard]] Vector failed_depths(const Vector& exposure) const;
  /// Of what the crack from a failed hot spot cuts off, if both of its ends reach the surface.
  [[nodiscard]] Vector cut_depths(const Vector& exposure) const;
  [[nodiscard]] bool has_failed_inside(const Vector& exposure) const;
  /// A Gaussian mean along the surface. A loss that followed each node would roughen it from step to step.
  [[nodiscard]] Vector evened(const Vector& depths, double spread) const;
  /// At the record's rates, until one step's depth has failed, or the first point has.
  [[nodiscard]] double cycles_to_next(const ExposureHistory::Record& record, const RemovalScale& scale) const;

 private:
  const MaterialGrid<2>& grid_;
  const mesh::Line& arcs_;
  int columns_;
  int rows_;
  double failure_exposure_;
  double crack_stop_fraction_;
};

}  // namespace tribodamage::solver
