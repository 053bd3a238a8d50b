#pragma once

#include <utility>
#include <vector>

#include "mesh/adapt/mesh_mover.h"
#include "mesh/adapt/state_transfer.h"
#include "mesh/cells/surface_locator.h"

namespace tribodamage::mesh {

/// Moves any mesh, in 2D or 3D. A point goes along the line from the nearest point of the working surface.
/// The motion dies away before the far face, and within the material that is at the surface, so that the
/// interface under a coating stays where it is.
template <int dim>
class NormalMover : public MeshMover<dim> {
 public:
  /// The mesh and its locator must outlive the mover. No point deeper than `most_reach` moves: in a round
  /// body that must end before the normals meet.
  NormalMover(const Mesh<dim>& mesh, const Locator<dim>& locator, Face working, Face far, double most_reach);

  /// Those at which a recession is given, in rising order.
  [[nodiscard]] const std::vector<int>& surface_nodes() const { return surface_nodes_; }
  [[nodiscard]] int surface_size() const override { return static_cast<int>(surface_nodes_.size()); }
  [[nodiscard]] double thickness() const override { return thickness_; }
  [[nodiscard]] std::vector<Point<dim>> receded_nodes(const Recession& recession) const override;
  void for_each_fibre(const Recession& before, const Recession& after,
                      const std::function<void(const Fibre&)>& visit) const override;

 protected:
  using Ray = typename MeshMover<dim>::Ray;
  [[nodiscard]] Ray ray_through(const Point<dim>& point, const Recession& recession) const override;

 private:
  /// A ray, and where it meets the surface.
  struct Foot {
    Ray ray;
    std::vector<std::pair<int, double>> weights;  ///< on the entries of a recession

    [[nodiscard]] double value_of(const Eigen::VectorXd& at_surface) const;
  };
  [[nodiscard]] Foot foot_of(const Point<dim>& point) const;
  /// How deep the material of a node of the surface goes, up to `most`.
  [[nodiscard]] double layer_depth(int node, double most) const;
  /// Of the nodes along a direction, near a point.
  [[nodiscard]] double spacing_at(const Point<dim>& point, const Point<dim>& direction) const;

  const Locator<dim>& locator_;
  SurfaceLocator<dim> working_;
  SurfaceLocator<dim> far_;
  std::vector<int> surface_nodes_;
  std::vector<MaterialPlace<dim>> places_;  ///< of every node
  Eigen::VectorXd layer_depths_;            ///< at the surface's nodes
  std::vector<std::pair<int, Foot>> moving_nodes_;
  double thickness_ = 0;
};

}  // namespace tribodamage::mesh
