#pragma once

#include <functional>

#include "mesh/shapes/line.h"
#include "solver/base/algebra.h"

// Quadratic elements on a Line, with shape functions N.
namespace tribodamage::solver {

using LineWeight = std::function<double(double position)>;

/// ∫ w Nᵢ Nⱼ. No weight means 1.
SparseMatrix line_mass(const mesh::Line& line, const LineWeight& weight = {});
/// ∫ w Nᵢ′ Nⱼ′.
SparseMatrix line_stiffness(const mesh::Line& line, const LineWeight& weight = {});
/// ∫ (v/κ) Nᵢ Nⱼ′, stabilised as the whole body's heat is. What flows in is at zero.
SparseMatrix line_advection(const mesh::Line& line, double speed_over_diffusivity);

/// ∫ Nᵢ(x) Mⱼ(x − shift) dx, with N on `to` and M on `from`.
SparseMatrix shifted_mass(const mesh::Line& to, const mesh::Line& from, double shift);
/// Takes nodal values to `positions` + `shift`, a row each. Beyond an end they have that end's value.
SparseMatrix line_sampling(const mesh::Line& line, const mesh::Line& positions, double shift = 0);
/// The same, averaged over a further `travel` with a weight that fades linearly to zero.
SparseMatrix swept_sampling(const mesh::Line& line, const mesh::Line& positions, double shift, double travel);

}  // namespace tribodamage::solver
