#pragma once

#include "solver/planning/refinement.h"
#include "solver/results/body_results.h"

// The ways in which solves correct the refinement of imported meshes. Each says whether it has changed
// that, and then the solve is to be made again.
namespace tribodamage::solver {

/// To the contact and the hot spots of the first cycle.
template <int dim>
bool fit_to_first_cycle(const Evolution<dim>& coarse, Refinement& refinement);

/// To a hot band at `x` that may be narrower than the cells, in 2D. Each of the `tries` is four times finer.
bool fit_to_hot_band(const Problem& problem, double x, int tries, Refinement& refinement);

/// To a contact that has spread or moved during the run.
template <int dim>
bool fit_to_last_cycle(const Evolution<dim>& coarse, Refinement& refinement);

/// Makes all cells smaller while the first cycle's two resolutions differ by more than mesh.tolerance allows,
/// as long as that helps and can be afforded. `last_error` is that of the level before, and is updated.
template <int dim>
bool fit_to_tolerance(const Evolution<dim>& coarse, const Evolution<dim>& fine, double& last_error,
                      Refinement& refinement);

}  // namespace tribodamage::solver
