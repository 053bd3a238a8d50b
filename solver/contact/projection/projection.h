#pragma once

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
};

/// A mortar projection along the lower surface's own normal, for any two meshes, after the upper body has
/// been lowered until it touches. The points are the upper surface's free nodes within reach. Tractions are
/// linear between them, so that every point stands for a positive area.
/// Throws BadInput if the surfaces never meet.
template <int dim>
Interface project_along_normals(const MeshedBody<dim>& upper_body, const MeshedBody<dim>& lower_body,
                                const InterfaceNeeds& needs);

}  // namespace tribodamage::solver
