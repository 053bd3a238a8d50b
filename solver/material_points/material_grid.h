#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "mesh/cells/locator.h"
#include "solver/fem/meshed_body.h"
#include "solver/material_points/exposure_sum.h"
#include "solver/material_points/law_state.h"
#include "solver/problem/conditions.h"
#include "solver/problem/passage.h"

namespace tribodamage::solver {

/// What the point laws see: a row an instant, and a column a locally relevant node of the body's mesh.
struct DrivingFields {
  Matrix stress;       ///< the case's stress measure
  Matrix temperature;  ///< empty if it is uniform
  double uniform_temperature = 0;
  std::vector<Matrix> tensor;  ///< the first components of a materials::Stress; none unless a law needs them

  [[nodiscard]] bool is_isothermal() const { return temperature.size() == 0; }
  /// With `change` applied to each field that is there.
  [[nodiscard]] DrivingFields changed(const std::function<Matrix(const Matrix&)>& change) const;
  /// Of fields that have been turned to a row a point: three of their columns, `stride` apart.
  [[nodiscard]] ExposureSums::Samples samples(Eigen::Index column, Eigen::Index stride) const;
};

/// What passing material meets between its passes.
struct Rest {
  materials::Stress stress{};  ///< in its own frame
  double temperature = 0;
};

/// A body's fields through one cycle.
struct CycleFields {
  double period = 0;
  Passage passage;
  std::function<Rest(const Conditions&)> rest;  ///< of the material that enters the mesh at a position
  materials::StressMeasure measure = materials::StressMeasure::von_mises;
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

/// The material points of a body: the mesh on whose nodes they keep their damage and their laws' state, and
/// their paths through the fields. A path is fixed, a stroke or a streamline.
template <int dim>
class MaterialGrid {
 public:
  explicit MaterialGrid(const MeshedBody<dim>& meshed);
  virtual ~MaterialGrid() = default;

  [[nodiscard]] const MeshedBody<dim>& meshed() const { return meshed_; }
  [[nodiscard]] virtual const mesh::Mesh<dim>& mesh() const = 0;
  /// This rank's part of it. Exposures are at its locally relevant nodes.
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
  /// How this grid follows the working surface.
  [[nodiscard]] virtual const mesh::MeshMover<dim>& mover() const = 0;
  /// If it wears evenly, and its damage varies only with depth: the depths of the grid. Otherwise null.
  [[nodiscard]] virtual const mesh::Line* section_depths() const { return nullptr; }

  /// Whether a law needs more of the stress than its measure.
  [[nodiscard]] bool needs_tensor() const;
  [[nodiscard]] bool has_state() const { return state_scales_.size() > 0; }
  /// Before the first cycle.
  [[nodiscard]] LawState initial_state() const;
  /// Takes every point through a cycle. `state` has been predicted over a jump of `cycles`, and is corrected.
  [[nodiscard]] CycleExposure expose(const CycleFields& fields, LawState& state, double cycles) const;

 protected:
  /// The material point of each locally relevant node. They count from 0, in the order that suits `trace`.
  [[nodiscard]] virtual Eigen::VectorXi points_of_nodes() const = 0;
  /// How often a cycle holds the history that `trace` gives.
  [[nodiscard]] virtual double repeats(const CycleFields& /*fields*/) const { return 1; }
  /// Follows each point along its path, and adds what it meets.
  virtual void trace(const CycleFields& fields, ExposureSums& sums) const = 0;

 private:
  const MeshedBody<dim>& meshed_;
  std::vector<std::shared_ptr<const materials::PointLaw>> laws_;  ///< of each material; null without kinetics
  Vector state_scales_;                                           ///< the least among those laws
};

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
