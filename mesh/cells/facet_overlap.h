#pragma once

#include <vector>

#include "mesh/cells/surface_locator.h"

namespace tribodamage::mesh {

/// A quadrature point of two surfaces that face each other.
template <int dim>
struct OverlapPoint {
  SurfacePoint<dim> own;
  SurfacePoint<dim> other;
  double area = 0;  ///< of the own surface, with its sweep
};

/// Segment-to-segment quadrature: a facet, moved by `offset`, is clipped against each facet of `other` that
/// faces it, in the plane across that surface's normal. No piece crosses a line between the facet's nodes, so
/// hats and both surfaces' shape functions are polynomials on each. The points of one other facet lie
/// together. There are none where `other` has ended.
template <int dim>
std::vector<OverlapPoint<dim>> overlap_points(const SurfaceLocator<dim>& surface, int facet,
                                              const SurfaceLocator<dim>& other, const Point<dim>& offset);

}  // namespace tribodamage::mesh
