#pragma once

#include "mesh/shapes/meshing.h"
#include "solver/fem/meshed_body.h"
#include "solver/material_points/material_grid.h"

namespace tribodamage::solver {

/// Material that moves along its body's track, through the contact's field. Its grid is a box in arc, y and
/// depth, with a row of nodes along the track for each node of the cross-section.
template <int dim>
class TrackMaterial : public MaterialGrid<dim> {
 public:
  [[nodiscard]] const mesh::Mesh<dim>& mesh() const override { return grid_; }
  [[nodiscard]] const Partition& partition() const override { return partition_; }
  [[nodiscard]] const mesh::Locator<dim>& locator() const override { return locator_; }
  [[nodiscard]] const PeakFinder<dim>& peaks() const override { return *peaks_; }
  [[nodiscard]] const mesh::MeshMover<dim>& mover() const override { return fixed_; }
  [[nodiscard]] double stretch(const mesh::Point<dim>& point) const override;
  [[nodiscard]] mesh::Location<dim> locate(const mesh::Location<dim>& in_body) const override;

 protected:
  struct Lines {
    mesh::Line along;
    mesh::Line across;  ///< empty in 2D
    mesh::Line depths;
    bool is_in_place = false;  ///< the grid lies in the body. Otherwise it is unrolled, to x and −depth
  };

  TrackMaterial(const Problem& problem, const MeshedBody<dim>& meshed, Lines lines);

  [[nodiscard]] const Lines& lines() const { return lines_; }
  [[nodiscard]] const mesh::Track& track() const { return track_; }
  /// This rank's nodes of the cross-section, unrolled. Their whole rows are locally relevant.
  [[nodiscard]] const std::vector<mesh::Point<dim>>& section() const { return relevant_section_; }
  /// Where an unrolled point is when it has come to an arc.
  [[nodiscard]] mesh::Point<dim> in_body(mesh::Point<dim> point, double arc) const;
  /// From a row an instant and a column a locally relevant node of the body: a row a node of that section,
  /// and for each instant a column for each of the layout's arcs.
  [[nodiscard]] Matrix along_track(const Matrix& field) const;

 private:
  /// Of a point in the body.
  [[nodiscard]] mesh::Point<dim> unrolled(mesh::Point<dim> point) const;
  [[nodiscard]] mesh::Location<dim> locate_unrolled(const mesh::Point<dim>& point) const;
  [[nodiscard]] mesh::Mesh<dim> make_grid();
  /// Tells where a node of the whole section is at an arc. Nothing where the body has no material.
  [[nodiscard]] std::function<std::optional<mesh::Location<dim>>(std::size_t)> section_at(double arc) const;
  /// Of the locally relevant rows' nodes at an arc.
  void add_locations(double arc, const std::vector<int>& rows,
                     std::vector<mesh::Location<dim>>& locations) const;

  mesh::Meshing meshing_;
  mesh::Track track_;
  Lines lines_;
  std::vector<mesh::Point<dim>> section_;
  std::vector<mesh::Point<dim>> inward_;  ///< from each of its nodes on an interface, into its own material
  mesh::Mesh<dim> grid_;
  mesh::MeshMover<dim> fixed_{grid_};
  Partition partition_;
  std::vector<mesh::Point<dim>> relevant_section_;
  mesh::Locator<dim> locator_;
  std::optional<PeakFinder<dim>> peaks_;
  std::vector<bool> is_void_;  ///< of each node of the section
  SparseRows sampling_;
};

}  // namespace tribodamage::solver
