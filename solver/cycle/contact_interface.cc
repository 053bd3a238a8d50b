#include "solver/cycle/contact_interface.h"

#include <algorithm>

namespace tribodamage::solver {

namespace {

/// The x of an axis, and of each face of an imported body that is fixed along x alone.
std::vector<double> mirrors_of(const Body& body) {
  std::vector<double> mirrors(body.shape.geometry == mesh::Geometry::axisymmetric ? 1 : 0, 0.0);
  for (const Boundary& boundary : body.boundaries) {
    if (body.shape.imported && boundary.fix == std::array{true, false, false}) {
      mirrors.push_back(body.shape.point_on(boundary.face, 0)[0]);
    }
  }
  return mirrors;
}

}  // namespace

InterfaceNeeds needs_of(const Problem& problem, const std::vector<Regime>& regimes, const MeshPlan& plan) {
  const MotionKind kind = problem.motion.kind;
  const bool has_friction = std::ranges::any_of(
      regimes, [](const Regime& regime) { return !contact_of(regime.problem).friction.is_zero(); });
  const Body& track = problem.bodies[contact_of(problem).lower];
  const Body& above = problem.bodies[contact_of(problem).upper];
  const bool reaches_corners = track.shape.is_solid() && plan.ends_at_body_edge();
  // The speed of sliding dwarfs any slip across it.
  return {.reach = reaches_corners ? std::numeric_limits<double>::infinity() : plan.zone().reach,
          .elongation = plan.zone().elongation,
          .cross_friction = (track.shape.is_solid() || twists(problem)) && has_friction &&
                            kind != MotionKind::sliding && kind != MotionKind::turning,
          .rolls = kind == MotionKind::rolling,
          .raster = kind == MotionKind::rolling || (kind == MotionKind::sliding && wears(track)) ||
                    (kind == MotionKind::reciprocating && !problem.motion.tangential_load),
          .is_dense = !problem.is_iterative(),
          .lowers = contact_of(problem).is_pressed,
          .twists = twists(problem),
          .most_gap = plan.refinement().most_gap,
          .mirrors = mirrors_of(above)};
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
