#pragma once

#include <memory>
#include <vector>

#include "mesh/cells/box_tree.h"
#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

template <int dim>
struct SurfacePoint {
  int facet = 0;  ///< of the mesh's boundary
  Point<dim - 1> reference;
  CellVector<dim - 1> weights;
  Point<dim> position;
  Point<dim> normal;   ///< outward
  double stretch = 0;  ///< area per area of the reference facet
  double size = 0;     ///< of the facet
};

/// At the middle of a facet. Its length is the area per area of the reference facet.
template <int dim>
Point<dim> outward_normal(const Mesh<dim>& mesh, const typename Mesh<dim>::BoundaryFace& facet);

/// Some faces of a mesh, which must outlive it.
template <int dim>
class SurfaceLocator {
 public:
  SurfaceLocator(const Mesh<dim>& mesh, const std::vector<Face>& faces);

  [[nodiscard]] const Mesh<dim>& mesh() const { return mesh_; }
  [[nodiscard]] const std::vector<int>& facets() const { return facets_; }
  /// At least those that come within `radius` of a point.
  [[nodiscard]] std::vector<int> facets_near(const Point<dim>& point, double radius) const;
  [[nodiscard]] SurfacePoint<dim> centre(int facet) const {
    return at(facet, mesh_.boundary[facet].element().centre);
  }
  [[nodiscard]] SurfacePoint<dim> at(int facet, const Point<dim - 1>& reference) const;
  /// The Gauss points of a facet, each with the area that it stands for.
  [[nodiscard]] std::vector<std::pair<SurfacePoint<dim>, double>> gauss_points(int facet) const;
  [[nodiscard]] SurfacePoint<dim> nearest(const Point<dim>& point) const;
  /// The same for a point next to one that was over `facet`, which is tried first.
  [[nodiscard]] SurfacePoint<dim> nearest(const Point<dim>& point, int facet) const;

 private:
  const Mesh<dim>& mesh_;
  std::vector<int> facets_;
  std::vector<double> turns_;  ///< of every facet: ±1, to point its normal outward
  BoxTree tree_;
};

}  // namespace tribodamage::mesh
