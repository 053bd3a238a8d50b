#pragma once

#include <vector>

#include "solver/contact/projection/projection.h"
#include "solver/planning/mesh_plan.h"

namespace tribodamage::solver {

InterfaceNeeds needs_of(const Problem& problem, const std::vector<Regime>& regimes, const MeshPlan& plan);

/// With the bodies' roughness in its gap. Throws BadInput if their meshes cannot be paired.
template <int dim>
Interface interface_between(const MeshedBody<dim>& above, const MeshedBody<dim>& below,
                            const InterfaceNeeds& needs);

}  // namespace tribodamage::solver
