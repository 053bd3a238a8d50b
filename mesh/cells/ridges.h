#pragma once

#include <array>
#include <vector>

#include "mesh/cells/mesh.h"

namespace tribodamage::mesh {

/// Where two facets meet: a vertex in 2D, and an edge in 3D. Arrays of two are for the two facets.
template <int dim>
struct Ridge {
  std::array<int, 2> facets{};
  std::array<std::array<int, dim - 1>, 2> vertices{};  ///< its ends, among a facet's vertices
  std::array<Point<dim - 1>, 2> middles;               ///< in the reference facet
};

/// One for every two of the facets that meet.
template <int dim>
std::vector<Ridge<dim>> ridges_of(const std::vector<typename Mesh<dim>::BoundaryFace>& facets);

/// The boundary, in which a facet with several names stands once, under the first.
template <int dim>
std::vector<typename Mesh<dim>::BoundaryFace> distinct_facets(const Mesh<dim>& mesh);

/// On the side of `outward`.
template <int dim>
Point<dim> unit_normal(const Mesh<dim>& mesh, const typename Mesh<dim>::BoundaryFace& facet,
                       const Point<dim - 1>& reference, const Point<dim>& outward);

}  // namespace tribodamage::mesh
