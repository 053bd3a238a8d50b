#pragma once

#include <limits>

#include "solver/contact/projection/mortar.h"
#include "solver/fem/meshed_body.h"

namespace tribodamage::solver {

/// What a case asks of its interface.
struct InterfaceNeeds {
  double reach = 0;       ///< from the origin, along x
  double elongation = 1;  ///< of that reach along y
  bool cross_friction = false;
  bool rolls = false;
  bool raster = false;
  bool is_dense = true;  ///< as the direct solver's matrices are
  bool lowers = true;    ///< the upper body, until it touches
  bool twists = false;
  double most_gap = std::numeric_limits<double>::infinity();  ///< of the facets that may touch
  std::vector<double> mirrors;  ///< the x of the upper body's planes of symmetry across it
};

/// A segment-to-segment mortar projection along the lower surface's own normal, for any two meshes. The
/// points are the upper surface's free nodes within reach. Tractions are linear between them, so that every
/// point stands for a positive area. Throws BadInput if the surfaces never meet.
template <int dim>
Interface project_along_normals(const MeshedBody<dim>& upper_body, const MeshedBody<dim>& lower_body,
                                const InterfaceNeeds& needs);

}  // namespace tribodamage::solver
