#include "solver/cycle/contact_interface.h"

#include <algorithm>

namespace tribodamage::solver {

InterfaceNeeds needs_of(const Problem& problem, const std::vector<Regime>& regimes, const MeshPlan& plan) {
  const MotionKind kind = problem.motion.kind;
  const bool has_friction = std::ranges::any_of(
      regimes, [](const Regime& regime) { return !contact_of(regime.problem).friction.is_zero(); });
  const Body& track = problem.bodies[contact_of(problem).lower];
  // The speed of sliding dwarfs any slip across it.
  return {.reach = plan.zone().reach,
          .elongation = plan.zone().elongation,
          .cross_friction = track.shape.is_solid() && has_friction && kind != MotionKind::sliding,
          .rolls = kind == MotionKind::rolling,
          .raster = kind == MotionKind::rolling || (kind == MotionKind::sliding && wears(track)) ||
                    (kind == MotionKind::reciprocating && !problem.motion.tangential_load),
          .is_dense = !problem.is_iterative()};
}

template <int dim>
Interface interface_between(const MeshedBody<dim>& above, const MeshedBody<dim>& below,
                            const InterfaceNeeds& needs) {
  Interface interface;
  if constexpr (dim == 2) {
    if (above.body.shape.is_plane() && below.body.shape.is_plane()) {
      interface = project_surfaces(above.mesh, below.mesh, needs.reach);
    }
  }
  if (interface.size() == 0) {
    interface = project_along_normals(above, below, needs);
  }
  for (const auto& roughness : {above.body.roughness, below.body.roughness}) {
    for (int point = 0; roughness && point < interface.size(); ++point) {
      interface.initial_gap[point] -= roughness->height(interface.x[point], interface.y_of(point));
    }
  }
  return interface;
}

template Interface interface_between(const MeshedBody<2>&, const MeshedBody<2>&, const InterfaceNeeds&);
template Interface interface_between(const MeshedBody<3>&, const MeshedBody<3>&, const InterfaceNeeds&);

}  // namespace tribodamage::solver
