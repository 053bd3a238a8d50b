#pragma once

#include <limits>
#include <vector>

#include "materials/base/failure.h"
#include "solver/contact/projection/contact_extent.h"
#include "solver/cycle/model.h"

namespace tribodamage::solver {

/// The contact has reached the last point at which the meshes can touch.
class ContactLeftMesh : public NoConvergence {
 public:
  using NoConvergence::NoConvergence;
};

/// The worst that a run has met so far.
template <int dim>
struct Extremes {
  struct OfBody {
    /// Of the cycle that came nearest to yield, with the strength at its hottest point.
    double von_mises = 0;
    double yield_strength = std::numeric_limits<double>::infinity();
    Vector driving_stress;  ///< on the material grid
  };

  std::vector<OfBody> bodies;
  double farthest_contact = 0;  ///< from the origin
  /// That have carried a cycle's contact at its longest.
  int fewest_contact_points = std::numeric_limits<int>::max();
  bool always_settled = true;
  double thermal_gain = 0;
  /// The share of a sliding contact's length that the heat of friction leaves it.
  double kept_by_expansion = 1;
  double flash_left_out = 0;

  void note(const Model<dim>& model, std::size_t body, const BodyCycle& cycle);
  ///  Throws ContactLeftMesh.
  void note_contact(const Model<dim>& model, const SolvedCycle& cycle, const SurfaceValues& lost);
  /// For a checkpoint.
  void serialise(Archive& archive, const Model<dim>& model);
};

/// At the instant of the cycle when the contact is longest.
Extent widest_contact(const Interface& interface, const SolvedCycle& cycle);

}  // namespace tribodamage::solver
