#pragma once

#include <map>
#include <optional>
#include <vector>

#include "mesh/adapt/surface_fit.h"
#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// The surface that a mesh's boundary and its joints between materials were cut from, rebuilt from their
/// nodes. Flats stay flat and edges sharp. Where the nodes about a facet lie on one circle, sphere or
/// cylinder, it gets that. Other straight facets blend the cubics through their vertices (Jiao and Wang,
/// 2012), and other curved ones stay as they are.
template <int dim>
class SmoothSurface {
 public:
  /// A place on a facet.
  struct Place {
    int facet = 0;
    Point<dim - 1> reference;
  };

  SmoothSurface(const Mesh<dim>& mesh, const std::vector<int>& cell_materials);

  [[nodiscard]] const std::vector<typename Mesh<dim>::BoundaryFace>& facets() const { return facets_; }

  /// The point of the surface for a point of the mesh. On an edge it lies on several facets.
  [[nodiscard]] Point<dim> settled(Point<dim> point, const std::vector<Place>& places) const;

  /// Null unless the facet is curved, and lies on a circle, a sphere or a cylinder.
  [[nodiscard]] const SurfaceFit<dim>* exact_curve_of(int facet) const {
    return is_curved_ && fits_at_[facet] && !is_flat_[facet] ? &fits_[fits_at_[facet]->front()] : nullptr;
  }

 private:
  using Corners = std::array<int, 4>;

  void add_joints(const std::vector<int>& cell_materials);
  /// Joins the facets about each vertex into fans, within which none turns by more than `angle`.
  void find_fans(double angle);
  void find_flats();
  void find_exact_fits();
  void find_blends();
  [[nodiscard]] std::vector<int> ring_about(std::vector<int> facets) const;
  [[nodiscard]] SurfaceFit<dim> fit_to(const std::vector<int>& facets, const Point<dim>& origin,
                                       const Point<dim>& normal, int degree) const;
  [[nodiscard]] Point<dim> normal_at(int facet, const Point<dim - 1>& reference) const;
  [[nodiscard]] Point<dim> step_from(const Point<dim>& point, const Place& place) const;

  Mesh<dim> mesh_;
  std::vector<typename Mesh<dim>::BoundaryFace> facets_;
  std::vector<std::pair<int, int>> parted_;  ///< the materials on the two sides of each, or −1 outside
  std::vector<Point<dim>> normals_;
  bool is_curved_ = false;  ///< the file has given the nodes between the vertices
  std::vector<std::vector<int>> fans_;
  std::vector<Corners> fans_at_;  ///< of each facet's vertices
  std::vector<bool> is_flat_;
  std::vector<SurfaceFit<dim>> fits_;
  std::vector<std::optional<Corners>> fits_at_;  ///< that each facet blends; none if it stays as it is
};

}  // namespace tribodamage::mesh
