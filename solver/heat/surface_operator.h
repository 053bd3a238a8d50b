#pragma once

#include "solver/base/algebra.h"

// A body as the contact solve sees it: at m points, traction and heat flux in, displacement and
// temperature out. Vectors of traction and displacement hold all m values of one direction, then of the next,
// with the normal last.
namespace tribodamage::solver {

struct SurfaceLoads {
  Vector traction;
  Vector heat_flux;  ///< into the body
};

struct SurfaceResponse {
  Vector displacement;  ///< relative to the clamped face
  Vector temperature_rise;
  Resultant resultant = Resultant::Zero();  ///< of the pressures on its other faces
};

/// The dense form of the body's linear response to SurfaceLoads.
struct SurfaceOperator {
  Matrix compliance;  ///< displacement per traction
  Matrix resistance;  ///< temperature per heat flux; empty without heat
  Matrix expansion;   ///< displacement per heat flux; empty without heat or expansion
};

}  // namespace tribodamage::solver
