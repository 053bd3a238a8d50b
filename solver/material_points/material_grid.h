#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mesh/adapt/columns.h"
#include "mesh/cells/locator.h"
#include "solver/fem/peaks.h"
#include "solver/material_points/exposure_sum.h"
#include "solver/problem/conditions.h"
#include "solver/problem/passage.h"

namespace tribodamage::solver {

/// What enters the rate: a row an instant, and a column a kept node of the body's mesh.
struct DrivingFields {
  Matrix stress;
  Matrix temperature;  ///< empty if it is uniform
  double uniform_temperature = 0;

  [[nodiscard]] bool is_isothermal() const { return temperature.size() == 0; }
  /// With `change` applied to each field that is there.
  [[nodiscard]] DrivingFields changed(const std::function<Matrix(const Matrix&)>& change) const {
    return {change(stress), is_isothermal() ? Matrix() : change(temperature), uniform_temperature};
  }
  /// Of fields that have been turned to a row a point: three of their columns, `stride` apart.
  [[nodiscard]] ExposureSums::Samples samples(Eigen::Index column, Eigen::Index stride) const;
};

/// A body's fields through one cycle.
struct CycleFields {
  double period = 0;
  Passage passage;
  Quantity bulk_temperature;         ///< of passing material, between its passes
  double thinning = 1;               ///< the share of a passing body's depth that its mesh still spans
  std::vector<Conditions> instants;  ///< one if steady; else their cycle times are the nodes of a Line
  std::vector<double> shifts;        ///< of a reciprocating body's material, at each instant
  std::function<DrivingFields(std::size_t first, std::size_t count)> at;

  /// Of the segment that starts at an instant.
  [[nodiscard]] double duration(std::size_t first) const {
    return instants[first + 2].cycle_time - instants[first].cycle_time;
  }
};

/// Calls `visit(first instant, fields)` for one part of a varying cycle after another. A part is whole
/// segments, so it shares its last instant with the next.
void for_each_part(const CycleFields& fields,
                   const std::function<void(std::size_t, const DrivingFields&)>& visit);

/// The mesh on which a body's material keeps its damage, and how that material meets the fields.
template <int dim>
class MaterialGrid {
 public:
  virtual ~MaterialGrid() = default;

  [[nodiscard]] virtual const mesh::Mesh<dim>& mesh() const = 0;
  /// This rank's part of it. Exposures are at its kept nodes.
  [[nodiscard]] virtual const Partition& partition() const = 0;
  [[nodiscard]] virtual const mesh::Locator<dim>& locator() const = 0;
  [[nodiscard]] virtual const PeakFinder<dim>& peaks() const = 0;
  /// The material's volume per volume of this grid, at a point of it.
  [[nodiscard]] virtual double stretch(const mesh::Point<dim>& /*point*/) const { return 1; }
  /// Where on this grid the material at a point of the body's mesh is kept.
  [[nodiscard]] virtual mesh::Location<dim> locate(const mesh::Location<dim>& in_body) const = 0;
  /// If damage does not vary along the motion: the line through the body of this point of the grid.
  [[nodiscard]] virtual std::optional<std::vector<mesh::Point<dim>>> streamline(
      const mesh::Point<dim>& /*point*/) const {
    return std::nullopt;
  }
  /// If damage varies along the working surface: the grid's columns. Otherwise null.
  [[nodiscard]] virtual const mesh::Columns* columns() const { return nullptr; }
  /// If damage varies only with depth: the depths of the grid. Otherwise null.
  [[nodiscard]] virtual const mesh::Line* section_depths() const { return nullptr; }
  [[nodiscard]] virtual CycleExposure expose(const CycleFields& fields) const = 0;
};

/// Of some nodes: null where their material has none.
template <int dim>
std::vector<const materials::Kinetics*> kinetics_by_node(const Body& body, const mesh::Mesh<dim>& mesh,
                                                         const Eigen::VectorXi& nodes) {
  std::vector<const materials::Kinetics*> found;
  for (const int node : nodes) {
    const auto& kinetics = body.material_at(mesh.material_at(node)).kinetics;
    found.push_back(kinetics ? &*kinetics : nullptr);
  }
  return found;
}

/// Takes a nodal field to its values at the locations.
template <int dim>
SparseRows sampling_matrix(const mesh::Mesh<dim>& mesh, const std::vector<mesh::Location<dim>>& locations);

/// The Gauss points of some cells, a cell after another, and the volumes that they stand for.
template <int dim>
struct GaussPoints {
  GaussPoints(const mesh::Mesh<dim>& mesh, const IndexSet& cells);

  Eigen::Index per_cell = 1;  ///< a cell that has fewer repeats some, with no volume
  std::vector<mesh::Location<dim>> locations;
  Vector volumes;
};

}  // namespace tribodamage::solver
