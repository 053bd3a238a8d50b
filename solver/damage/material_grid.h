#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mesh/locator.h"
#include "solver/damage/exposure_sum.h"
#include "solver/damage/peaks.h"
#include "solver/elasticity/stress_recovery.h"
#include "solver/fem/conditions.h"

namespace tribodamage::solver {

/// What enters the rate at each node of a body's mesh.
struct DrivingFields {
  StressField stress;
  Vector temperature;
};

/// A body's fields through one cycle.
struct CycleFields {
  std::vector<Conditions> instants;  ///< one if steady; else their cycle times are the nodes of a Line
  std::function<DrivingFields(std::size_t instant)> at;
};

/// What each node of a material grid meets in one cycle.
struct CycleExposure {
  Vector exposure;
  Vector sensitivity;
  Vector peak_stress;
  Vector peak_temperature;
  double ageing = 0;  ///< the greatest exposure at zero stress

  CycleExposure() = default;
  explicit CycleExposure(const std::vector<ExposureSum>& sums);
};

/// The mesh on which a body's material keeps its damage, and how that material meets the fields.
template <int dim>
class MaterialGrid {
 public:
  virtual ~MaterialGrid() = default;

  [[nodiscard]] virtual const mesh::Mesh<dim>& mesh() const = 0;
  [[nodiscard]] virtual const mesh::Locator<dim>& locator() const = 0;
  [[nodiscard]] virtual const PeakFinder<dim>& peaks() const = 0;
  /// The material's volume per volume of this grid, at a point of it.
  [[nodiscard]] virtual double stretch(const mesh::Point<dim>& /*point*/) const { return 1; }
  /// Where on this grid the material at a point of the body's mesh is kept.
  [[nodiscard]] virtual mesh::Location<dim> locate(const mesh::Location<dim>& in_body) const = 0;
  /// If damage does not vary along the motion: the line through the body at this depth.
  [[nodiscard]] virtual std::optional<std::vector<mesh::Point<dim>>> streamline(double /*depth*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual CycleExposure expose(const CycleFields& fields) const = 0;
};

/// Takes a nodal field to its values at the locations.
template <int dim>
SparseRows sampling_matrix(const mesh::Mesh<dim>& mesh, const std::vector<mesh::Location<dim>>& locations);

/// The Gauss points of every cell, a cell after another, and the volumes that they stand for.
template <int dim>
struct GaussPoints {
  explicit GaussPoints(const mesh::Mesh<dim>& mesh);

  std::vector<mesh::Location<dim>> locations;
  Vector volumes;
};

}  // namespace tribodamage::solver
