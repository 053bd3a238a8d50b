#pragma once

#include <cmath>
#include <numbers>

#include "tests/solver/problems.h"

// A steel ball of radius 10 mm under 100 N, on a large block.
namespace tribodamage::solver::testing {

inline constexpr double pair_compliance = 2 * 0.91 / 210e9;
inline const double hertz_radius = std::cbrt(0.75 * 100 * 0.01 * pair_compliance);
inline const double hertz_pressure = 1.5 * 100 / (std::numbers::pi * hertz_radius * hertz_radius);

inline Problem with_ball(Problem problem, mesh::Geometry geometry) {
  const bool is_solid = geometry == mesh::Geometry::three_dimensional;
  problem.bodies[0].shape.kind = mesh::ShapeKind::sphere;
  problem.bodies[1].shape = {.length = 0.04, .height = 0.02, .width = is_solid ? 0.04 : 0};
  for (Body& body : problem.bodies) {
    body.shape.geometry = geometry;
    body.shape.is_halved = is_solid;
  }
  problem.thickness = is_solid ? 2 : 1;
  problem.contact->normal_load = 100;
  return problem;
}

/// In 3D, on coarse cells.
inline Problem with_solid_ball(Problem problem, double refinement = 0.7) {
  problem.mesh.refinement = refinement;
  return with_ball(std::move(problem), mesh::Geometry::three_dimensional);
}

}  // namespace tribodamage::solver::testing
